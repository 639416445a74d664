#!/bin/sh
# copyright.sh FONT...: prints our licence, and those of the fonts that the program carries.
set -eu

cat LICENSE
printf '\nThe program carries these fonts, each under its own licence:\n\n'
for font; do
    printf '    %s\n' "${font##*/}"
done
dpkg-query -S "$@" 2>/dev/null | cut -d: -f1 | sort -u | while read -r package; do
    if [ -f "/usr/share/doc/$package/copyright" ]; then
        printf '\n---- %s ----\n\n' "$package"
        cat "/usr/share/doc/$package/copyright"
    fi
done
