#!/bin/sh
# Installs the build in this folder, with its headers, its licences, a pkg-config file and a CMake package.
set -eu

usage="usage: [LIBDIR=FOLDER] [DESTDIR=FOLDER] $0 PREFIX [V4_BUILD]
  PREFIX    gets include/, lib/ and share/doc/semiclassical/
  V4_BUILD  the folder of an x86-64-v4 build, which the loader then prefers on a processor with AVX-512
  LIBDIR    replaces PREFIX/lib
  DESTDIR   goes before every path written, to stage a package"
soname=libsemiclassical.so.0

fail() {
    echo "$1" >&2
    exit 2
}

# place BUILD FOLDER. The last link is the name that the linker, and programs built against a publish folder, look for.
place() {
    install -D -m 644 "$1/$library" "$2/$library"
    ln -sf "$library" "$2/$soname"
    ln -sf "$soname" "$2/libsemiclassical.so"
}

write_pkg_config() {
    mkdir -p "$1"
    cat >"$1/semiclassical.pc" <<END
prefix=$prefix
libdir=$libdir
includedir=\${prefix}/include

Name: semiclassical
Description: Optimal dynamic holdings, in process
Version: $version
Cflags: -I"\${includedir}"
Libs: -L"\${libdir}" -lsemiclassical
END
}

write_cmake_package() {
    mkdir -p "$1"
    cat >"$1/SemiclassicalConfig.cmake" <<END
if(NOT TARGET Semiclassical::semiclassical)
    add_library(Semiclassical::semiclassical SHARED IMPORTED)
    set_target_properties(Semiclassical::semiclassical PROPERTIES
        IMPORTED_LOCATION "$libdir/$library"
        IMPORTED_SONAME "$soname"
        INTERFACE_INCLUDE_DIRECTORIES "$prefix/include")
endif()
END
    cat >"$1/SemiclassicalConfigVersion.cmake" <<END
# A release serves every program that was written for an earlier one.
set(PACKAGE_VERSION "$version")
if(NOT PACKAGE_FIND_VERSION VERSION_GREATER PACKAGE_VERSION)
    set(PACKAGE_VERSION_COMPATIBLE TRUE)
endif()
if(PACKAGE_FIND_VERSION VERSION_EQUAL PACKAGE_VERSION)
    set(PACKAGE_VERSION_EXACT TRUE)
endif()
END
}

case "$#:${1:-}" in
    [12]:[!-]*) ;;
    *) fail "$usage" ;;
esac
build=$(dirname "$0")
wide_build=${2:-}
prefix=$(realpath -ms "$1")
libdir=$(realpath -ms "${LIBDIR:-$prefix/lib}")
target=${DESTDIR:-}$libdir
wide_target=$target/glibc-hwcaps/x86-64-v4

[ -f "$build/semiclassical.h" ] || fail "$build is not a publish folder: run the copy of this script that dotnet publish makes"
version=$(sed -n 's/^#define SC_VERSION "\(.*\)"$/\1/p' "$build/semiclassical.h")
library=libsemiclassical.so.$version
[ -f "$build/$library" ] || fail "$build holds no $library, the version of its header"
[ -z "$wide_build" ] || [ -f "$wide_build/$library" ] || fail "$wide_build holds no $library"

# The loader would prefer such a file to the one installed now.
for earlier in "$target"/glibc-hwcaps/*/libsemiclassical.so; do
    if [ -e "$earlier" ] && ! { [ -n "$wide_build" ] && [ "$earlier" = "$wide_target/libsemiclassical.so" ]; }; then
        fail "$earlier would hide this build: remove libsemiclassical.so* from that folder first"
    fi
done

place "$build" "$target"
[ -z "$wide_build" ] || place "$wide_build" "$wide_target"
install -D -m 644 -t "${DESTDIR:-}$prefix/include" "$build"/semiclassical*.h
install -D -m 644 -t "${DESTDIR:-}$prefix/share/doc/semiclassical" "$build/LICENSE" "$build/THIRD-PARTY-NOTICES"
write_pkg_config "$target/pkgconfig"
write_cmake_package "$target/cmake/Semiclassical"
echo "installed semiclassical $version in ${DESTDIR:-}$prefix"
