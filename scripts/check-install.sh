#!/usr/bin/env bash
# Uses probfp as a stranger would: from a crate outside the checkout, first through a git URL and
# then from the .crate files. Uncommitted changes are included.
set -euo pipefail

project=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=$work/target CARGO_PROFILE_DEV_DEBUG=false RUSTDOCFLAGS='-D warnings'

step() { echo "== $*"; }

# manifest EDITION SOURCE [MORE]: a crate that knows probfp as `pf`, with `std` only in its tests.
manifest() {
    cat >Cargo.toml <<END
[package]
name = "consumer"
version = "0.0.0"
edition = "$1"
[dependencies]
pf = { package = "probfp", $2, default-features = false }
[dev-dependencies]
pf = { package = "probfp", $2 }
[workspace]
${3:-}
END
}

# expect PATTERN COMMAND...: the command succeeds (or, behind `fails`, does not) and prints this.
expect() {
    local pattern=$1
    shift
    if ! "$@" >"$work/output" 2>&1 || ! grep -Eq "$pattern" "$work/output"; then
        cat "$work/output"
        echo "error: expected '$pattern' from: $*" >&2
        exit 1
    fi
}
fails() { ! "$@"; }

commit() {
    git -C "$1" init -q
    git -C "$1" add -A
    git -C "$1" -c user.name=check -c user.email=check@invalid commit -qm Snapshot
}

# A false contract is rejected, and the true ones build and pass their generated tests.
main_job() {
    sed 's/max_overflow = 1e-3/max_overflow = 1e-4/' "$project/tests/consumer/lib.rs" >src/lib.rs
    expect 'error: .quotient. overflows' fails cargo build
    cp "$project/tests/consumer/lib.rs" src/lib.rs
    expect Finished cargo build
    expect 'quotient.* ok' cargo test --lib
}

mkdir -p "$work/probfp" "$work/crates" "$work/consumer/src" "$work/library/src"
git -C "$project" ls-files -z --cached --others --exclude-standard |
    tar -C "$project" --null --files-from - --ignore-failed-read -c | tar -C "$work/probfp" -x
commit "$work/probfp"
cd "$work/consumer"
seq 1 1000 >levels.csv

for edition in 2021 2024; do
    step "git URL, edition $edition, no_std, renamed, pedantic clippy"
    manifest $edition "git = \"file://$work/probfp\""
    main_job
    expect Finished cargo clippy --all-targets
done

step "a library with a broken contract, as a git and as a path dependency"
cp Cargo.toml Cargo.lock "$work/library"
sed -i.old 's/"consumer"/"library"/' "$work/library/Cargo.toml"
cp levels.csv "$work/library"
sed 's/max_overflow = 1e-3/max_overflow = 1e-4/' src/lib.rs >"$work/library/src/lib.rs"
commit "$work/library"
depend_on() { manifest 2024 "git = \"file://$work/probfp\"" "[dependencies.library]"$'\n'"$1"; }
depend_on "git = \"file://$work/library\""
expect Finished cargo build
expect 'error: .quotient. overflows' fails env PROBFP_CHECK=all cargo build
expect Finished cargo build
depend_on "path = \"$work/library\""
expect Finished env PROBFP_CHECK=off cargo build
expect 'error: .quotient. overflows' fails cargo build
expect 'error: .quotient. overflows' fails cargo rustc --package library -- --cap-lints allow
expect 'must be .all., .off. or unset' fails env PROBFP_CHECK=no cargo build
manifest 2024 "git = \"file://$work/probfp\""

step "the contract in rustdoc"
expect Finished cargo doc --no-deps
expect 'Contract checked by' cat "$CARGO_TARGET_DIR/doc/consumer/fn.quotient.html"

if cargo nextest --version >/dev/null 2>&1; then
    step nextest
    expect '[1-9][0-9]* passed' cargo nextest run
else
    step "nextest is not installed, so it is not checked"
fi

step ".crate files"
(cd "$work/probfp" && expect Packaged cargo package --workspace --no-verify)
patches='[patch.crates-io]'
for crate in "$CARGO_TARGET_DIR"/package/*.crate; do
    tar -C "$work/crates" -xf "$crate"
    folder=$(basename "$crate" .crate)
    ls "$work/crates/$folder"/{LICENSE-MIT,LICENSE-APACHE,README.md} >/dev/null
    [[ $folder == probfp-cli-* ]] || patches+=$'\n'"${folder%-*} = { path = \"$work/crates/$folder\" }"
done
manifest 2024 'version = "*"' "$patches"
rm Cargo.lock
main_job

step "probfp's own documentation"
cd "$project"
unset CARGO_TARGET_DIR CARGO_PROFILE_DEV_DEBUG
expect Finished cargo doc --workspace --no-deps --all-features
echo "all installed forms work"
