# -*- coding: utf-8 -*-
"""Makes and reads dumps with Python's own pickle module, on Python 2 and 3. Data is on standard input and output.

    dumps.py sample PROTOCOL        a dump in every layout that ff-spider has had
    dumps.py large PROTOCOL NODES   a dump of about 44 kB a node, at protocol 0
    dumps.py again PROTOCOL [CODE]  loads a dump, runs CODE on it as `dump`, and pickles it again
    dumps.py consume                loads a dump, and prints as JSON what FunkFeuer's converter uses
"""
import json
import pickle
import sys
from datetime import datetime

sys.dont_write_bytecode = True
import stand_ins as ff


def on_page(value, tags=2):
    """A string as bs4 returns it: linked to every other element of its page."""
    string = last = ff.NavigableString(value)
    parent = ff.Tag(name=u"table", contents=[], attrs={})
    for _ in range(tags):
        gap = ff.NavigableString(u"\n")
        tag = ff.Tag(name=u"td", attrs={u"class": [u"cell"]}, contents=[], hidden=False, prefix=None, namespace=None)
        for element in gap, tag:
            element.parent, element.previous_element, element.previous_sibling = parent, last, last
            last.next_element = last.next_sibling = element
            parent.contents.append(element)
            last = element
    return string


def interface(name, inets, **attributes):
    iface = ff.Interface(name=name, number=0, mtu=None, qdisc=None, qlen=None, link=None, is_wlan=False)
    iface.__dict__.update(inet4=[], inet6=[], wlan_info=None)
    iface.__dict__.update(attributes)
    for ip, netmask, bcast, scope in inets:
        kind, family = (ff.Inet6, iface.inet6) if ":" in ip else (ff.Inet4, iface.inet4)
        family.append(kind(ip=ip, netmask=netmask, bcast=bcast, scope=scope, iface=iface))
    return iface


def request(ip, version, interfaces):
    ips = dict((inet, True) for iface in interfaces for inet in iface.inet4)
    return dict(ip=ip, version=version, ips=ips, interfaces=dict((ff.text(i.name), i) for i in interfaces))


def guess(ip, kind, version, interfaces, second=0):
    # 10 and 13 are line ends, and 2018 has a byte that is not ASCII.
    time = datetime(2018, 10, 13, 5, 0, second, 123456)
    return ff.Guess(None, type=kind, version=version, time=time, rqinfo=request(ip, version, interfaces))


def backfire(ip, tags=2):
    wlan = ff.WLAN_Config(name=u"wlan0", ssid=on_page(u"Grüße \\u0041 \U0001f4e1"), mode=u"Ad_Hoc", channel=u"4")
    wlan.__dict__.update(bssid=u"02:CA:FF:EE:BA:BE", signal=-61, noise=-95)
    inets = [(on_page(ip, tags), u"255.255.255.0", u"192.0.2.255", None), (u"2001:DB8:0::1", None, u"ff02::6d", None)]
    return guess(ip, "Backfire", u"Backfire 10.03 ", [interface(on_page(u"wlan0"), inets, mtu=u"1472", wlan_info=wlan)])


def freifunk(ip):
    link = ff.Net_Link(linktype="ether", mac="02:00:00:AA:BB:02", bcast="ff:ff:ff:ff:ff:ff")
    wlan = ff.WLAN_Config_Freifunk(name=None, ssid=u"Café".encode("utf-8"), mode=None, channel=None, bssid=None)
    inets = [(ip, "24", "192.0.2.255", "global"), ("fe80::2", "64", "link", None)]
    eth1 = interface("eth1", inets, number="3", mtu="1500", qdisc="noqueue", qlen="1000", link=link, wlan_info=wlan)
    return guess(ip, "Freifunk", u"v1.7.4 'Süd'".encode("latin-1"), [eth1], second=30)


def early(ip):
    found = request(ip, None, [interface("br0", [(ip, "29", None, "global")])])
    return ff.EarlyGuess(version="Unknown", status=ff.EarlyStatus(ips=found["ips"], if_by_name=found["interfaces"]))


def sample():
    return {
        "192.0.2.1": backfire("192.0.2.1"),
        "192.0.2.2": freifunk("192.0.2.2"),
        "192.0.2.3": early("192.0.2.3"),
        "192.0.2.11": ("Timeout_Error", ff.Timeout_Error("SIGALRM")),
        "192.0.2.12": ("Exception", ff.ConnectionFailure(ff.MaxRetryError(None, "/", None))),
        "192.0.2.13": ("ERROR", IOError(32, "Broken pipe")),
        "192.0.2.14": ("ValueError", ValueError(u"Unknown Web Frontend")),
        "192.0.2.15": ("ValueError", ValueError("Invalid Status: 401/Unauthorized")),
        "192.0.2.16": ("ValueError", ValueError("Invalid Status: 500/Error")),
        "192.0.2.17": ("ValueError", ff.Parse_Error("No interface config found")),
    }


def large(nodes):
    ips = ("198.18.%d.%d" % divmod(number, 256) for number in range(int(nodes)))
    return dict((ip, backfire(ip, tags=105)) for ip in ips)


def again(code="pass"):
    scope = {"dump": pickle.loads(stream(sys.stdin).read())}
    exec(code, scope)
    return scope["dump"]


def fields(value, names):
    return value and dict((name, getattr(value, name)) for name in names.split())


def consumed_interface(iface):
    assert isinstance(iface, ff.Interface) and all(inet.iface is iface for inet in iface.inet4 + iface.inet6)
    return dict(
        fields(iface, "name number mtu qdisc qlen is_wlan"),
        link=fields(iface.link, "linktype mac bcast"),
        inet4=[fields(inet, "ip netmask bcast scope") for inet in iface.inet4],
        inet6=[fields(inet, "ip netmask bcast scope") for inet in iface.inet6],
        wlan_info=fields(iface.wlan_info, "name ssid mode channel bssid signal noise"),
    )


def consumed(result):
    if isinstance(result, tuple):
        tag, error = result
        return [tag, type(error).__name__, error.args[0]]
    assert isinstance(result, ff.Guess) and all(ff.Inet4(ip=inet.ip) in result.ips for inet in result.ips)
    return dict(
        fields(result, "type version ip"),
        time=result.time.isoformat(),
        ips=sorted(inet.ip for inet in result.ips),
        interfaces=dict((name, consumed_interface(iface)) for name, iface in result.interfaces.items()),
    )


def stream(standard):
    return getattr(standard, "buffer", standard)


def main(command, protocol=None, *arguments):
    if command == "consume":
        print(json.dumps(dict((ip, consumed(result)) for ip, result in again().items())))
    else:
        dump = {"sample": sample, "large": large, "again": again}[command](*arguments)
        stream(sys.stdout).write(pickle.dumps(dump, int(protocol)))


if __name__ == "__main__":
    # Python pickles a page by recursion, an element at a time.
    sys.setrecursionlimit(5000)
    main(*sys.argv[1:])
