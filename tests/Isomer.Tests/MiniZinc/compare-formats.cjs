// compare-formats.cjs SUITE.tsv... has MiniZinc 2.10 flatten each model to text and to JSON, and checks that the
// published executable answers both alike. A suite that names archives must go through tests/judge/gather first.
const { spawnSync } = require("child_process");
const fs = require("fs");
const path = require("path");
const { flatten, repository } = require("./flatten.cjs");

// The two formats declare their output in different orders.
function answer(flatZinc, flags) {
  const run = spawnSync(path.join(repository, "artifacts", "bin", "fzn-isomer"), flags, { input: flatZinc, maxBuffer: 1 << 30 });
  if (run.error) throw run.error;
  if (run.status !== 0) return run.stderr.toString();
  return run.stdout.toString().split("----------\n").map((solution) => solution.split("\n").sort().join(" ")).sort().join("\n");
}

function casesOf(suite) {
  const rows = fs.readFileSync(suite, "utf8").split("\n").filter((line) => line && !line.startsWith("#"));
  return rows.map((row) => [path.dirname(suite), ...row.split("\t")]);
}

async function compare(suites) {
  const counts = { alike: 0, different: 0, "refused by MiniZinc": 0 };
  for (const [folder, name, model, data, expected] of suites.flatMap(casesOf)) {
    if (!model.endsWith(".mzn")) continue;
    const words = [model, ...data.split(" ").filter(Boolean)];
    const inputs = words.filter((word) => !word.startsWith("-")).map((file) => path.resolve(folder, file));
    const flags = words.filter((word) => word.startsWith("-"));
    const [text, json] = [await flatten(inputs, flags), await flatten(inputs, [...flags, "--fzn-format", "json"])];
    const solverFlags = expected.startsWith("solutions") ? ["-a"] : [];
    const verdict = text.code !== 0 || json.code !== 0 ? "refused by MiniZinc"
      : answer(text.stdout, solverFlags) === answer(json.stdout, solverFlags) ? "alike" : "different";
    if (verdict !== "alike") console.log(`${name}: ${verdict}`);
    counts[verdict]++;
  }
  console.log(Object.entries(counts).map(([verdict, count]) => `${count} ${verdict}`).join(", "));
  process.exitCode = counts.alike > 0 && counts.different + counts["refused by MiniZinc"] === 0 ? 0 : 1;
}

compare(process.argv.slice(2));
