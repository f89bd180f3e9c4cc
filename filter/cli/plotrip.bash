# Bash completion for plotrip.
# shellcheck shell=bash

# From the option table, by `make option-docs`
_plotrip_options() {
    case $1 in
    info) echo "--with-scans --strict --json --labels --help --version --printer --page --fit --clip
        --shrink --scale --width --height --rotate --mirror --margin --window --pages --tile
        --overlap --skip-empty --tile-map --roll --nest --gap --marks --stamp --pens --pen
        --all-black --dialect --encoding --p1p2 --palette --repair --threads --copies
        --collate --page-ranges --page-set --outputorder --orientation-requested --landscape
        --number-up --number-up-layout --scaling --natural-scaling --print-scaling --fitplot
        --fit-to-page" ;;
    send) echo "--with-scans --strict --help --version --page --fit --clip --shrink --scale --width
        --height --rotate --mirror --margin --window --pages --tile --overlap --skip-empty
        --tile-map --roll --nest --gap --marks --stamp --pens --pen --min-width --all-black
        --plotter --carousel --pen-map --native --swap-pens --optimize --speed --force
        --blade-offset --overcut --repeat --weed --feed --dialect --encoding --p1p2
        --palette --repair --threads --copies --collate --page-ranges --page-set
        --outputorder --orientation-requested --landscape --number-up --number-up-layout
        --scaling --natural-scaling --print-scaling --fitplot --fit-to-page --blackplot
        --penwidth --port --baud --framing --flow --resume --paper-wait --reply-timeout" ;;
    compare) echo "--output --overwrite --strict --json --tolerance --help --version --format --printer
        --resolution --size --color --gamma --brightness --negative --background --antialias
        --pdfa --page --fit --clip --shrink --scale --width --height --rotate --mirror
        --margin --window --pages --tile --overlap --skip-empty --tile-map --roll --nest
        --gap --marks --stamp --pens --pen --min-width --all-black --dialect --encoding
        --p1p2 --palette --repair --line-algorithm --curve-algorithm --threads --copies
        --collate --page-ranges --page-set --outputorder --orientation-requested --landscape
        --number-up --number-up-layout --scaling --natural-scaling --print-scaling --fitplot
        --fit-to-page --blackplot --penwidth" ;;
    listen) echo "--directory --strict --help --version --format --printer --resolution --size --color
        --gamma --brightness --negative --background --antialias --pdfa --page --fit --clip
        --shrink --scale --width --height --rotate --mirror --margin --window --pages --tile
        --overlap --skip-empty --tile-map --roll --nest --gap --marks --stamp --pens --pen
        --min-width --all-black --plotter --dialect --encoding --p1p2 --palette --repair
        --line-algorithm --curve-algorithm --threads --copies --collate --page-ranges
        --page-set --outputorder --orientation-requested --landscape --number-up
        --number-up-layout --scaling --natural-scaling --print-scaling --fitplot
        --fit-to-page --blackplot --penwidth --port --baud --framing --flow --pause
        --pause-only" ;;
    *) echo "--output --directory --skip-existing --update --overwrite --contact-sheet
        --with-scans --strict --help --version --format --printer --resolution --size
        --color --gamma --brightness --negative --background --antialias --pdfa --page --fit
        --clip --shrink --scale --width --height --rotate --mirror --margin --window --pages
        --tile --overlap --skip-empty --tile-map --roll --nest --gap --marks --stamp --pens
        --pen --min-width --all-black --plotter --carousel --pen-map --swap-pens
        --show-travel --optimize --speed --force --blade-offset --overcut --repeat --weed
        --feed --dialect --encoding --p1p2 --palette --repair --line-algorithm
        --curve-algorithm --threads --copies --collate --page-ranges --page-set
        --outputorder --orientation-requested --landscape --number-up --number-up-layout
        --scaling --natural-scaling --print-scaling --fitplot --fit-to-page --blackplot
        --penwidth" ;;
    esac
}

_plotrip_values() {
    case $1 in
    --format) echo "png tiff pdf svg dxf pbm pgm ppm cups pwg rtl hpgl" ;;
    --printer) echo "rtl-mono-24 rtl-mono-36 rtl-mono-44 rtl-color-24 rtl-color-36 rtl-color-44
        designjet-430 designjet-600 designjet-750c designjet-1050c designjet-4000
        designjet-t790 designjet-t1100" ;;
    --color) echo "mono gray rgb" ;;
    --antialias) echo "auto on off" ;;
    --page) echo "auto crop A4 A3 A2 A1 A0 Letter Legal Tabloid ANSI-C ANSI-D ANSI-E ARCH-C ARCH-D
        ARCH-E" ;;
    --shrink) echo "on off" ;;
    --rotate) echo "auto 0 90 180 270" ;;
    --tile) echo "auto A4 A3 A2 A1 A0 Letter Legal Tabloid ANSI-C ANSI-D ANSI-E ARCH-C ARCH-D ARCH-E" ;;
    --marks) echo "auto on off" ;;
    --plotter) echo "7440a 7470a 7475a 7550a 7585 artisan cutter designmate dmp-161 draftmaster dxy
        marker sketchmate" ;;
    --optimize) echo "on off" ;;
    --dialect) echo "auto hpgl hpgl2 pcl5" ;;
    --palette) echo "readable pure" ;;
    --repair) echo "on off" ;;
    --line-algorithm) echo "auto bresenham double-step triple-step run-length double-step-run-length
        bidirectional brdc period" ;;
    --curve-algorithm) echo "auto run-length hybrid" ;;
    --page-set) echo "all odd even" ;;
    --outputorder) echo "normal reverse" ;;
    --orientation-requested) echo "3 4 5 6 7 0 portrait landscape reverse-landscape reverse-portrait none" ;;
    --number-up) echo "1 2 4 6 8 9 16" ;;
    --number-up-layout) echo "lrtb rltb lrbt rlbt tblr tbrl btlr btrl" ;;
    --print-scaling) echo "auto auto-fit fit fill none" ;;
    --framing) echo "8n1 8n2 7e1 7o1 8e1 8o1" ;;
    --flow) echo "auto poll xonxoff hardware none" ;;
    esac
}
# End of the options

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
