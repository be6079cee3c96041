#!/usr/bin/env bash
# Regenerates the C# of the grammar. Needs Node.js 20 or later. With --check it only tells whether the C# is up to date.
set -euo pipefail
cd "$(dirname "$0")"
parser=../Generated/FlatZincParser.cs
lexer=../../../../tests/Isomer.Tests/FlatZinc/Generated/FlatZincLexer.cs
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cp ./*.g4 "$work"
for grammar in FlatZincLexer.g4 FlatZincParser.g4; do
  (cd "$work" && npx --yes antlr-ng@1.0.10 -Dlanguage=CSharp --package Isomer.FlatZinc --generate-listener false -o . -- "$grammar")
done

for target in "$parser" "$lexer"; do
  fresh=$work/$(basename "$target")
  # What is public is promised for good, so the generated classes are not.
  sed -e 's/^public partial class/internal partial class/' -e '/CLSCompliant/d' "$fresh" >"$fresh.internal"
  if [ "${1:-}" = --check ]; then
    cmp -s "$fresh.internal" "$target" || { echo "$(basename "$target") is out of date: run $0" >&2; exit 1; }
  else
    cp "$fresh.internal" "$target"
  fi
done
