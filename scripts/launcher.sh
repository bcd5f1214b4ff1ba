#!/bin/sh
# olsr-spider in one file: this script, then the program and Deno, which it unpacks on the first run.
# cron and service managers can give a PATH without the few tools that are needed here.
PATH="${PATH:+$PATH:}/usr/bin:/bin"

# Makes the folder, and accepts it only if it is ours alone: what lies in it will be run.
private() {
  (umask 077 && mkdir -p "$1") 2>/dev/null && [ ! -L "$1" ] && [ -O "$1" ] && [ -w "$1" ] && chmod 700 "$1"
}

# unpack NAME START SIZE. The file gets its name only when it is whole, so runs at the same time do no harm.
unpack() {
  [ -x "$folder/$1" ] && return
  part="$folder/.$1.$$"
  trap 'rm -f "$part"; exit 130' INT TERM HUP
  if tail -c "+$2" "$0" | head -c "$3" | gzip -dc >"$part" && chmod 700 "$part" && mv -f "$part" "$folder/$1"; then
    trap - INT TERM HUP
  else
    rm -f "$part"
    echo "error: cannot unpack olsr-spider into $folder: the disk is full, or $0 is damaged" >&2
    exit 1
  fi
}

cache="${XDG_CACHE_HOME:-${HOME:+$HOME/.cache}}"
if [ -n "$cache" ] && private "$cache/olsr-spider"; then
  cache="$cache/olsr-spider"
else
  cache="${TMPDIR:-/tmp}/olsr-spider-$(id -u)"
fi
folder="$cache/@ID@"
if ! private "$cache" || ! private "$folder"; then
  echo "error: olsr-spider needs a private folder to unpack itself into; point XDG_CACHE_HOME at one" >&2
  exit 1
fi
unpack olsr-spider.mjs @BUNDLE_START@ @BUNDLE_SIZE@
unpack deno @DENO_START@ @DENO_SIZE@

export DENO_DIR="$folder/cache" DENO_NO_UPDATE_CHECK=1 DENO_NO_PACKAGE_JSON=1
# With exec, signals, standard input and the exit code need no passing on.
exec "$folder/deno" run --quiet @FLAGS@ "$folder/olsr-spider.mjs" "$@"
