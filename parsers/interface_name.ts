/** For pages that do not say of what kind an interface is. */

/** Whether `name` is one that a Linux wireless driver gives, such as `ath0`, `wlan0-1` or `phy0-ap0`. */
export function isRadioName(name: string): boolean {
  return /^(?:ath|wlan|wifi|wl|ra|phy)\d/.test(name);
}

/** Whether `name` is a usual one for a tunnel, such as `tun0`, `wg_berlin` or `gre1`. */
export function isTunnelName(name: string): boolean {
  return /^(?:tun|tap|tnl|wg|gre|sit|ipip|ip6(?:tnl|gre)|l2tp|vtun|o?vpn)/.test(name);
}
