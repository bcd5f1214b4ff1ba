# -*- coding: utf-8 -*-
"""Classes that pickle as those of ff-spider and its libraries do, under their names. For Python 2 and 3."""
import sys
import types

text = type(u"")


def in_module(name):
    """Makes the class that follows a member of the module `name`, which need not exist."""

    def register(cls):
        parts = name.split(".")
        for end in range(1, len(parts) + 1):
            path = ".".join(parts[:end])
            sys.modules.setdefault(path, types.ModuleType(path))
        cls.__module__ = name
        setattr(sys.modules[name], cls.__name__, cls)
        return cls

    return register


class Plain(object):
    def __init__(self, **attributes):
        self.__dict__.update(attributes)


class Inet(Plain):
    # As a key it is of no use before it has its attributes.
    def __hash__(self):
        return hash(self.ip)

    def __eq__(self, other):
        return self.ip == other.ip


@in_module("ff_spider.parser")
class Guess(Plain):
    def __init__(self, crawl, **attributes):
        """The real one crawls a router here, so a pickle must not call it."""
        Plain.__init__(self, **attributes)

    def __getattr__(self, name):
        found = self.__dict__.get("rqinfo", {})
        if name not in found:
            raise AttributeError(name)
        self.__dict__[name] = found[name]
        return found[name]


def define(module, name, base=Plain):
    return in_module(module)(type(name, (base,), {}))


Interface = define("ff_spider.common", "Interface")
Inet4 = define("ff_spider.common", "Inet4", Inet)
Inet6 = define("ff_spider.common", "Inet6", Inet)
Net_Link = define("ff_spider.common", "Net_Link")
WLAN_Config = define("ff_spider.common", "WLAN_Config")
WLAN_Config_Freifunk = define("ff_spider.freifunk", "WLAN_Config_Freifunk", WLAN_Config)
Parse_Error = define("ff_spider.common", "Parse_Error", ValueError)
Timeout_Error = define("rsclib.timeout", "Timeout_Error", Exception)
ConnectionFailure = define("requests.exceptions", "ConnectionError", IOError)
MaxRetryError = define("urllib3.exceptions", "MaxRetryError", Exception)
NavigableString = define("bs4.element", "NavigableString", text)
Tag = define("bs4.element", "Tag")

# The names of 2013
EarlyGuess = define("spider.parser", "Guess")
EarlyStatus = define("spider.parser", "Freifunk")
