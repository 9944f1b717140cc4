#!/bin/sh
# manual.sh VPANEL PAGE writes the man page from the program's own help.
set -eu
vpanel=$1
export LC_ALL=C

# Turns help into roff. A title such as "Options:" becomes a heading with the macro $1.
roff() {
    sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" | awk -v heading="$1" '
        /^Usage: / { sub(/^Usage: /, ""); print ".nf\n\\fB" $0 "\\fR"; in_usage = 1; next }
        in_usage && NF { sub(/^ +/, ""); print "\\fB" $0 "\\fR"; next }
        in_usage { print ".fi"; in_usage = 0 }
        !NF { parted = 1; next }
        /^[A-Z][A-Za-z ]*:$/ {
            sub(/:$/, "")
            print (heading == ".SH" ? ".SH " toupper($0) : ".PP\n.I " $0)
            parted = 0
            next
        }
        /^  [^ ]/ {
            sub(/^ +/, "")
            count = split($0, columns, /  +/)
            text = count > 1 ? columns[count] : ""
            $0 = substr($0, 1, length($0) - length(text))
            $1 = $1
            print (text ? ".TP\n\\fB" $0 "\\fR\n\\&" text : ".IP\n\\&" $0)
            parted = 0
            next
        }
        {
            sub(/^ +/, "")
            print (parted ? ".PP\n" : "") "\\&" $0
            parted = 0
        }'
}

{
    echo ".TH VPANEL 1 \"\" \"$("$vpanel" --version | head -n 1)\""
    printf '%s\n' .ad\ l .nh '.SH NAME' \
        'vpanel \- emulator and virtual panel for small display controllers' '.SH SYNOPSIS'
    "$vpanel" --help | roff .SH
    echo '.SH THE COMMANDS IN FULL'
    for command in $("$vpanel" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\).*/\1/p'); do
        help=$("$vpanel" "$command" --help)
        echo ".SS $command"
        printf '%s\n' "$help" | roff .I
    done
    printf '%s\n' '.SH SEE ALSO' 'The manual in share/doc/vpanel/docs, beside this page.'
} >"$2"
