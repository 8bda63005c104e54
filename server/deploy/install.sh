#!/bin/bash
# The work of 'make install' and 'make uninstall', which pass their settings as INSTALL_*.
# Both go through the one list in each_file.
set -euo pipefail

bin=$INSTALL_BINDIR lib=$INSTALL_LIBDIR include=$INSTALL_INCLUDEDIR data=$INSTALL_DATADIR
units=$INSTALL_UNITDIR manual=$INSTALL_DATADIR/doc/advicekp package=$INSTALL_DATADIR/advicekp/python

# A folder under PREFIX in which python3 looks for packages, if there is one.
site=${INSTALL_PYTHONDIR:-$(python3 -c '
import os, site, sys
folders = [*site.getsitepackages(), site.getusersitepackages()]
print(*[each for each in folders if each.startswith(os.path.join(sys.argv[1], "lib", ""))][:1])
' "$INSTALL_PREFIX" 2>/dev/null || true)}

# Calls the action with a file's mode, its place, and the command that prints its contents.
each_file() {
    local action=$1 program file
    for program in advice-oracle advice-client; do
        $action 755 "$bin/$program" cat "$INSTALL_BUILD/bin/$program"
        $action 644 "$data/man/man1/$program.1" "$INSTALL_BUILD/bin/$program" --manual
        $action 644 "$data/bash-completion/completions/$program" cat common/cli/completion.bash
    done
    for file in common/include/*.h; do
        $action 644 "$include/${file##*/}" cat "$file"
    done
    $action 644 "$lib/libadvicekp.a" cat "$INSTALL_BUILD/lib/libadvicekp.a"
    $action 644 "$lib/pkgconfig/advicekp.pc" pkg_config_file
    for file in {server,client}/deploy/*.service.in; do
        $action 644 "$units/$(basename "$file" .in)" unit_file "$file"
    done
    for file in common/python/{pyproject.toml,build_wheel.py,advicekp/{*.py,py.typed}}; do
        $action 644 "$package/${file#common/python/}" cat "$file"
    done
    [[ -z $site ]] || $action 644 "$site/advicekp.pth" printf '%s\n' "$package"
    $action 644 "$manual/nginx.conf" cat server/deploy/nginx.conf
    while IFS= read -r file; do
        $action "$([[ $file == *.sh ]] && echo 755 || echo 644)" "$manual/${file#docs/}" cat "$file"
    done < <(find docs -type f -not -name '*.mk' -not -name '*.pyc')
}

# Prints a template with each @NAME@ replaced, given pairs of NAME and value.
fill() {
    local text
    text=$(<"$1")
    while (($# > 1)); do
        text=${text//"@$2@"/"$3"}
        shift 2
    done
    printf '%s\n' "$text"
}

for_pkg_config() {
    # shellcheck disable=SC2001 # before Bash 5.2, a substitution cannot repeat its match
    sed 's/[\\ "#'\'']/\\&/g' <<<"$1"
}

pkg_config_file() {
    fill server/deploy/advicekp.pc.in VERSION "$INSTALL_VERSION" LIBS "$INSTALL_LIBS" \
        PREFIX "$(for_pkg_config "$INSTALL_PREFIX")" LIBDIR "$(for_pkg_config "$lib")" \
        INCLUDEDIR "$(for_pkg_config "$include")"
}

unit_file() {
    fill "$1" BINDIR "${bin//%/%%}"
}

# Written aside and then renamed, so that a running service can be upgraded.
put() {
    local mode=$1 place=$INSTALL_DESTDIR$2
    shift 2
    mkdir -p "${place%/*}"
    if ! { "$@" >"$place.new" && chmod "$mode" "$place.new" && mv -f "$place.new" "$place"; }; then
        rm -f "$place.new"
        return 1
    fi
}

remove() {
    rm -f "$INSTALL_DESTDIR$2"
}

for folder in "$bin" "$lib" "$include" "$data" "$units"; do
    if [[ $folder != /* ]]; then
        echo "PREFIX and the folders under it must be absolute paths, unlike '$folder'." >&2
        exit 2
    fi
done

if [[ $1 == install ]]; then
    umask 022
    each_file put
    echo "Installed in $INSTALL_DESTDIR$INSTALL_PREFIX"
    [[ -n $site ]] || echo "For 'import advicekp', pip install $package, or put that on PYTHONPATH"
else
    each_file remove
    rm -rf "$INSTALL_DESTDIR$package"/{,advicekp/}__pycache__
    # The other folders are shared with other software.
    for folder in "$INSTALL_DESTDIR$manual" "$INSTALL_DESTDIR${package%/*}"; do
        [[ ! -d $folder ]] || find "$folder" -type d -empty -delete
    done
    echo "Removed from $INSTALL_DESTDIR$INSTALL_PREFIX"
fi
