# Bash completion for vpanel. It reads the program's own help, so it is always up to date.
_vpanel() {
    local program=$1 word=$2 before=$3 command=${COMP_WORDS[1]} choices='' help at
    COMPREPLY=()
    if [[ $word == = ]]; then
        word=''
    elif [[ $before == = ]]; then
        before=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    for ((at = 2; at < COMP_CWORD; at++)); do
        [[ ${COMP_WORDS[at]} != -- ]] || return 0
    done

    if ((COMP_CWORD == 1)); then
        choices="--help --version $("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\).*/\1/p')"
    elif [[ $before == --panel ]]; then
        choices=$("$program" panels | cut -d ' ' -f 1)
    elif help=$("$program" help "$command" 2>/dev/null); then
        if [[ $word == -* ]]; then
            choices="--help $(sed -n 's/^  \(--[a-z0-9-]*\).*/\1/p' <<<"$help")"
        elif [[ $command == explain ]]; then
            choices=$("$program" explain | grep -oE '^ *[a-z0-9]+(-[a-z0-9]+)+')
        else # a value that is one of a few plain words
            choices=$(awk -v option="$before" \
                '$1 == option && $2 ~ /^[a-z0-9-]+(\|[a-z0-9-]+)+$/ { print $2 }' <<<"$help")
        fi
    fi
    mapfile -t COMPREPLY < <(compgen -W "${choices//|/ }" -- "$word")
}

complete -o default -F _vpanel vpanel
