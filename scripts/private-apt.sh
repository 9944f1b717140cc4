# shellcheck shell=bash
# apt with lists of its own, for source packages and for the packages of another processor. It asks
# the servers that the system already uses for its own distribution, and changes nothing outside
# its folder.

# private_apt_update FOLDER deb|deb-src [APT OPTION...]
private_apt_update() {
    local folder=$1 type=$2 origin
    shift 2
    mkdir -p "$folder/lists/partial" "$folder/cache/archives/partial"
    origin=$(dpkg-vendor --query Vendor)
    apt-get indextargets --format "$type \$(REPO_URI) \$(RELEASE) \$(COMPONENT)" \
        "Origin: $origin" 'Identifier: Packages' | sort -u >"$folder/sources.list"
    mapfile -t private_releases < <(cut -d' ' -f3 "$folder/sources.list" | sort -ur)
    : >"$folder/status"
    private_apt=(-o "Dir::Etc::SourceList=$folder/sources.list" -o Dir::Etc::SourceParts=-
        -o "Dir::State::Lists=$folder/lists" -o "Dir::State::Status=$folder/status"
        -o "Dir::Cache=$folder/cache" -o "APT::Sandbox::User=$(id -un)" "$@")
    apt-get "${private_apt[@]}" -qq update
}

# Unpacks a source package as the folder of its name. A mirror may lack the newest version, so the
# version of each release is tried next.
private_apt_source() {
    local release
    for release in '' "${private_releases[@]/#//}"; do
        rm -f ./*.dsc
        apt-get "${private_apt[@]}" -qq source --download-only --only-source "$1$release" &&
            dpkg-source --no-check -x ./*.dsc "$1" && return
    done
    return 1
}
