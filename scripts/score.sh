#!/usr/bin/env bash
# Scores a built olsr-spider against a corpus of routers and topologies, and runs the scenarios and the outages with it.
# Usage: scripts/score.sh FOLDER_WITH_corpus_mesh_AND_scenarios [EXECUTABLE]. Without an executable it builds one.
# Every part runs, whatever the others gave; the exit code is 1 if any failed.
set -euo pipefail
shared=$(realpath "$1")
spider=${2:+$(realpath "$2")}
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# The self-extracting executable unpacks itself here.
export XDG_CACHE_HOME="$scratch/cache"
corpus=$shared/corpus

deno() { env -u XDG_CACHE_HOME npx -y deno@2.9.6 "$@"; }
address_of() { node -p 'require(process.argv[1]).address' "$1/node.json"; }

# nodes CASE...
nodes() {
  "$shared/mesh/run" "$@" -- "$spider" crawl -o '{topology}' -d - --thorough --olsr-ports >"$scratch/mesh.json" &&
    "$shared/mesh/score.mjs" "$scratch/mesh.json" "$@"
}

# topologies FOLDER
topologies() {
  "$shared/mesh/score-topology.mjs" "$1"/*.expected.json -- "$spider" topology '{}' --format json
}

# topologies_of_routers FOLDER
topologies_of_routers() {
  local expected case name
  for expected in "$1"/*/topology.expected.json; do
    case=$(dirname "$expected")
    name="$scratch/$(basename "$case")"
    "$shared/mesh/run" "$case" -- "$spider" topology "http://$(address_of "$case")" --format json >"$name.json"
    cp "$expected" "$name.expected.json"
  done
  "$shared/mesh/score-topology.mjs" "$scratch"/*.expected.json -- cat '{}'
}

# babel FOLDER. A supernode also lists the routers of other meshes, so no crawl starts there.
babel() {
  local case dump dumps=()
  for case in "$1"/aredn-*; do
    [[ $case == *-supernode ]] && continue
    dump="$scratch/from-$(basename "$case").json"
    "$shared/mesh/run" "$1"/aredn-* -- "$spider" crawl -o "http://$(address_of "$case")" -d "$dump" || return
    dumps+=("$dump")
  done
  deno run --quiet --allow-read scripts/score_babel.ts "$1/links.expected.json" "${dumps[@]}"
}

failed=()
# part TITLE COMMAND...
part() {
  printf '\n-- %s\n' "$1"
  "${@:2}" || failed+=("$1")
}

if [ -z "$spider" ]; then
  deno task --quiet compile
  spider=$PWD/dist/olsr-spider
fi
part "Routers" nodes "$corpus"/nodes/*/
part "Topologies" topologies "$corpus/topology"
part "Topologies through the routers' URLs" topologies_of_routers "$corpus/nodes"
part "Reported routers" nodes "$corpus"/reported/nodes/*/
part "Reported AREDN routers" nodes "$corpus"/reported/aredn/*/
part "Reported topologies" topologies "$corpus/reported/topology"
part "Today's firmware" nodes "$corpus"/today/*/
part "A Babel mesh, from each router" babel "$corpus/babel-mesh"
part "Scenarios" "$shared/scenarios/run" "$shared"/scenarios/{,incidents/,slips/,routers/,register/}*.sh -- "$spider"
# The stories play on a fast clock, which a busy machine must be able to follow.
part "Outages of real olsrd" env SPEED="${SPEED:-12}" AT_ONCE="${AT_ONCE:-4}" \
  "$shared/outages/score.mjs" "$shared"/outages/stories/*.story -- "$spider"

for title in "${failed[@]}"; do echo "FAILED: $title" >&2; done
[ ${#failed[@]} = 0 ]
