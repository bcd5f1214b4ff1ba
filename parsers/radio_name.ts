/** For pages that do not say which interfaces are radios. */

/** Whether `name` is one that a Linux wireless driver gives, such as `ath0`, `wlan0-1` or `phy0-ap0`. */
export function isRadioName(name: string): boolean {
  return /^(?:ath|wlan|wifi|wl|ra|phy)\d/.test(name);
}
