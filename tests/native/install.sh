#!/usr/bin/env bash
# Each way of linking a program: against the installed library, and against a publish folder.
# Usage, from the repository's root: install.sh V3_BUILD [V4_BUILD], where the second must run on this processor.
set -euo pipefail
v3=$(realpath "$1")
v4=${2:+$(realpath "$2")}
widest=avx2
[ -z "$v4" ] || widest=avx512
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
prefix=$work/prefix

needs() { readelf -d "$1" | grep -F "Shared library: [$2]" >/dev/null; }
runs_on() { "$1" "$(cat examples/pair.json)" | grep "on $2"; }
build_example() {
    cmake -S examples/c -B "$work/$1" "$2" >/dev/null
    cmake --build "$work/$1" >/dev/null
}

echo "the installed package gives the SONAME, and the loader picks the widest build"
"$v3/install.sh" "$prefix" ${v4:+"$v4"}
diff <(cd "$v3" && ls semiclassical*.h) <(ls "$prefix/include")
cmp LICENSE "$prefix/share/doc/semiclassical/LICENSE"
cmp THIRD-PARTY-NOTICES "$prefix/share/doc/semiclassical/THIRD-PARTY-NOTICES"
build_example installed -DCMAKE_PREFIX_PATH="$prefix"
needs "$work/installed/engine" libsemiclassical.so.0
runs_on "$work/installed/engine" $widest

echo "the example's engine refits for three years, and answers its last quote"
"$work/installed/engine" "$(cat examples/engine.json)" 756 | grep -F "0 failures, and no decision is owed"

echo "the manual's first program builds with pkg-config, and prints what the manual shows"
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig
block() { awk -v fence="\`\`\`$1" '$0 == fence { inside = 1; next } inside && /^```/ { exit } inside' docs/c-library.md; }
block c >"$work/first.c"
read -ra flags <<<"$(pkg-config --cflags --libs semiclassical)"
gcc -Wall -Wextra -Werror "$work/first.c" "${flags[@]}" -Wl,-rpath,"$prefix/lib" -o "$work/first"
diff <("$work/first" "$(cat examples/pair.json)") <(block text)
"$work/installed/engine" "$(cat examples/pair.json)" | grep -F "version $(pkg-config --modversion semiclassical) "

echo "each header stands alone, in C99 and in C++"
for header in "$prefix"/include/*; do
    gcc -std=c99 -pedantic -Wall -Wextra -Werror -fsyntax-only "$header"
    g++ -pedantic -Wall -Wextra -Werror -fsyntax-only -x c++ "$header"
done

echo "a program linked against a publish folder needs only libsemiclassical.so, and also runs on the installed library"
build_example published -DSEMICLASSICAL_DIR="$v3"
needs "$work/published/engine" libsemiclassical.so
runs_on "$work/published/engine" avx2
LD_LIBRARY_PATH=$prefix/lib runs_on "$work/published/engine" $widest
install -D "${v4:-$v3}/libsemiclassical.so" "$work/copied/glibc-hwcaps/x86-64-v3/libsemiclassical.so"
LD_LIBRARY_PATH=$work/copied runs_on "$work/published/engine" $widest

echo "a staged install names its final place, and an earlier build that would hide it is refused"
DESTDIR=$work/stage LIBDIR=/opt/engine/lib64 "$v3/install.sh" /opt/engine "$v3"
grep -x libdir=/opt/engine/lib64 "$work/stage/opt/engine/lib64/pkgconfig/semiclassical.pc"
(DESTDIR=$work/stage LIBDIR=/opt/engine/lib64 "$v3/install.sh" /opt/engine 2>&1 || true) | grep "would hide"
