# Bash completion for plotrip. tests/filter/cli/test_manual.py holds it to the option table.
# shellcheck shell=bash

_plotrip_options() {
    local general="--pens --pen --all-black --dialect --encoding --p1p2 --palette --repair
        --threads --strict --help --version"
    local picture="--output --format --printer --resolution --size --color --antialias
        --gamma --brightness --negative --background
        --pdfa --line-algorithm --curve-algorithm"
    local files="$picture --overwrite --show-travel"
    local batch="--directory --skip-existing --update --contact-sheet"
    local layout="--page --fit --clip --shrink --scale --width --height --rotate --mirror --margin
        --window --pages --tile
        --overlap --skip-empty --tile-map --stamp --roll --nest --gap --marks
        --copies --collate --page-ranges --page-set --outputorder --orientation-requested
        --landscape --number-up --number-up-layout --scaling --natural-scaling --print-scaling
        --fitplot --fit-to-page"
    local pens="--min-width --blackplot --penwidth --plotter"
    local drawing="$layout $pens --carousel --pen-map --swap-pens --optimize --speed --force
        --blade-offset --overcut --repeat --weed --feed"
    local wire="--port --baud --framing --flow"
    local line="$wire --native --resume --paper-wait --reply-timeout"
    case $1 in
    info) echo "$general --with-scans $layout --printer --json --labels" ;;
    send) echo "$general --with-scans $drawing $line" ;;
    listen) echo "$general $picture $layout $pens $wire --directory --pause" ;;
    compare) echo "$general $drawing $files --json --tolerance" ;;
    *) echo "$general --with-scans $drawing $files $batch" ;;
    esac
}

_plotrip_values() {
    local papers="A4 A3 A2 A1 A0 Letter Legal Tabloid ANSI-C ANSI-D ANSI-E ARCH-C ARCH-D ARCH-E"
    case $1 in
    --format) echo pbm pgm ppm png tiff cups pwg rtl pdf svg dxf hpgl ;;
    --color) echo mono gray rgb ;;
    --antialias | --marks) echo auto on off ;;
    --optimize | --shrink) echo on off ;;
    --framing) echo 8n1 8n2 7e1 7o1 8e1 8o1 ;;
    --flow) echo auto poll xonxoff hardware none ;;
    --rotate) echo auto 0 90 180 270 ;;
    --page) echo "auto crop $papers" ;;
    --tile) echo "auto $papers" ;;
    --dialect) echo auto hpgl hpgl2 pcl5 ;;
    --palette) echo readable pure ;;
    --repair) echo on off ;;
    --curve-algorithm) echo auto run-length hybrid ;;
    --line-algorithm)
        echo auto bresenham double-step triple-step run-length double-step-run-length \
            bidirectional brdc period
        ;;
    esac
}

# Where nothing is offered, `-o default` completes a file's name.
_plotrip() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} offered
    # Bash splits --format=png into three words.
    if [[ $word == = ]]; then
        word=
    elif [[ $before == = ]]; then
        before=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    if [[ $word == -* ]]; then
        offered=$(_plotrip_options "${COMP_WORDS[1]}")
    elif ((COMP_CWORD == 1)) && [[ -z $(compgen -f -- "$word") ]]; then
        offered="compare info listen send"
    else
        offered=$(_plotrip_values "$before")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$offered" -- "$word")
}

complete -o default -F _plotrip plotrip
