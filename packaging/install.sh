#!/bin/sh
# install.sh install|uninstall DESTDIR PREFIX FILE:PLACE...
set -eu
umask 022

action=$1 stage=$2 root=$2$3
# make passes PREFIX=~/.local on as it is under some shells.
case $root in \~/*) root=$HOME/${root#\~/} ;; esac
shift 3

for pair; do
    target=$root/${pair#*:}
    if [ "$action" = uninstall ]; then
        rm -f -- "$target"
        continue
    fi
    case ${pair#*:} in bin/*) mode=755 ;; *) mode=644 ;; esac
    mkdir -p -- "${target%/*}"
    install -m "$mode" -- "${pair%%:*}" "$target"
done
if [ "$action" = uninstall ] && [ -d "$root/share/doc/lockstep" ]; then
    find "$root/share/doc/lockstep" -depth -type d -empty -delete
fi

# A package manager refreshes the desktop's caches itself.
[ -z "$stage" ] || exit 0
update-mime-database "$root/share/mime" >/dev/null 2>&1 || true
update-desktop-database "$root/share/applications" >/dev/null 2>&1 || true
if [ -f "$root/share/icons/hicolor/icon-theme.cache" ]; then
    gtk-update-icon-cache -qft "$root/share/icons/hicolor" || true
fi
[ "$action" = uninstall ] || echo "Installed $root/bin/lockstep"
