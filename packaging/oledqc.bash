# Bash completion for oledqc. Commands and flags are read from the program's own --help.

_oledqc_commands() { sed -n '/^Commands:/,/^$/s/^  \([^ ]*\) .*/\1/p' <<<"$1"; }
_oledqc_flags() { sed -En 's/^  (-., )?(--[a-z0-9-]+).*/\2/p' <<<"$1"; }

_oledqc() {
    local program=${COMP_WORDS[0]/#\~/$HOME} word=${COMP_WORDS[COMP_CWORD]}
    local previous=${COMP_WORDS[COMP_CWORD - 1]} path=() help next choices=
    # Bash splits --flag=value into three words.
    if [[ $word == = ]]; then
        word=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    help=$("$program" --help 2>/dev/null)
    for next in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        _oledqc_commands "$help" | grep -qxF -- "$next" || break
        path+=("$next")
        help=$("$program" "${path[@]}" --help 2>/dev/null)
    done

    if [[ $previous == --module || $previous == --like ]]; then
        choices=$("$program" modules 2>/dev/null | sed '1d; s/ .*//')
    elif [[ $word == -* ]]; then
        choices=$(_oledqc_flags "$help")
    elif ((COMP_CWORD == ${#path[@]} + 1)); then
        choices=$(_oledqc_commands "$help")
    fi

    # Not compgen -W, which would expand a module's id as shell text.
    COMPREPLY=()
    while read -r next; do
        [[ -n $next && $next == "$word"* ]] && COMPREPLY+=("$next")
    done <<<"$choices"
    return 0
}

# Where nothing is offered, file names are.
complete -o default -F _oledqc oledqc
