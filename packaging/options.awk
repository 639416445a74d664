# Reads `lockstep --help` and then a template, and prints the template with its @NAMES@ filled in.

function roff(text) {
    gsub(/-/, "\\-", text)
    return "\\&" text
}

NR == FNR && /^[A-Z].*:$/ {
    manual = manual ".SS " substr($0, 1, length($0) - 1) "\n"
}

NR == FNR && /^  --/ {
    name = $1
    value = substr($0, length(name) + 4) ~ /^[A-Z]+ / ? $2 : ""
    help = substr($0, length(name value) + 4)
    sub(/^ +/, "", help)
    manual = manual ".TP\n\\fB" roff(name) "\\fR" (value ? " \\fI" value "\\fR" : "") "\n" roff(help) "\n"
    options = options (options ? " " : "") name
    if (value != "" && value != "FILE" && value != "FOLDER")
        valued = valued (valued ? " | " : "") name
}

NR == FNR { next }

/^@MANUAL@$/ {
    printf "%s", manual
    next
}

{
    gsub(/@VERSION@/, version)
    gsub(/@OPTIONS@/, options)
    gsub(/@OPTIONS_WITH_OTHER_VALUES@/, valued)
    print
}
