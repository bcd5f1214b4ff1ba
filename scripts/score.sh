#!/usr/bin/env bash
# Scores the bundle against a corpus of routers and topologies: scripts/score.sh FOLDER_WITH_corpus_AND_mesh
set -euo pipefail
shared=$(realpath "$1")
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
npx -y deno@2.9.6 task --quiet bundle
# Nothing can be downloaded inside the mesh, so Deno is started by its path.
spider=("$(npx -y deno@2.9.6 eval 'console.log(Deno.execPath())')" run -A --no-config "$PWD/dist/olsr-spider.mjs")

"$shared/mesh/run" "$shared"/corpus/nodes/* -- "${spider[@]}" crawl -o '{topology}' -d "$scratch/mesh.json" --thorough --olsr-ports
"$shared/mesh/score.mjs" "$scratch/mesh.json" "$shared"/corpus/nodes/*
"$shared/mesh/score-topology.mjs" "$shared"/corpus/topology/*.expected.json -- "${spider[@]}" topology '{}' --format json

for expected in "$shared"/corpus/nodes/*/topology.expected.json; do
  case=$(dirname "$expected")
  name="$scratch/$(basename "$case")"
  address=$(node -p 'require(process.argv[1]).address' "$case/node.json")
  "$shared/mesh/run" "$case" -- "${spider[@]}" topology "http://$address" --format json >"$name.json"
  cp "$expected" "$name.expected.json"
done
echo -n "Through the routers' URLs: "
"$shared/mesh/score-topology.mjs" "$scratch"/*.expected.json -- cat '{}'
