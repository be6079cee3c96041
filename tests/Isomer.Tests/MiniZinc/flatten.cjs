// flatten.cjs MODEL [FLAGS] prints the FlatZinc that MiniZinc 2.10 makes of a model with Isomer's library.
// flatten.cjs --each MODEL... [FLAGS] writes NAME.fzn beside each NAME.mzn, and so starts the compiler only once.
// The package offers its compiler only as a browser worker, so this script plays the page that talks to it.
const fs = require("fs");
const path = require("path");

const repository = path.join(__dirname, "..", "..", "..");
const workerFile = require.resolve("minizinc/minizinc-worker.js");
const assets = path.dirname(workerFile);

const library = {};
for (const folder of ["msc", "mzn-lib"]) {
  for (const name of fs.readdirSync(path.join(repository, folder), { recursive: true })) {
    const file = path.join(repository, folder, name);
    if (fs.statSync(file).isFile()) library[`${folder}/${name}`] = fs.readFileSync(file, "utf8");
  }
}

let tellWorker, onResult, onReady;
let ready = new Promise((resolve) => (onReady = resolve));
const startWorker = new Function("require", "__dirname", "addEventListener", "postMessage", fs.readFileSync(workerFile, "utf8"));
startWorker(require, assets, (_, listener) => (tellWorker = listener), (message) => (message.type === "ready" ? onReady() : onResult(message)));
tellWorker({ data: { wasmURL: path.join(assets, "minizinc.wasm"), dataURL: path.join(assets, "minizinc.data") } });

// Compiles model and data files, one call at a time, to { stdout, stderr, code }.
async function flatten(inputs, flags) {
  await ready;
  ready = new Promise((resolve) => (onReady = resolve));
  const own = Object.fromEntries(inputs.map((file) => [path.basename(file), fs.readFileSync(file, "utf8")]));
  const args = ["--solver", "msc/isomer.msc", "-c", "--output-fzn-to-stdout", "-O-", ...flags, ...Object.keys(own)];
  return new Promise((resolve) => {
    onResult = resolve;
    tellWorker({ data: { files: { ...library, ...own }, args } });
  });
}

module.exports = { flatten, repository };

async function main(words) {
  const isBatch = words[0] === "--each";
  const models = isBatch ? words.filter((word) => word.endsWith(".mzn")) : words.slice(0, 1);
  const flags = words.slice(models.length + (isBatch ? 1 : 0));
  let status = 0;
  for (const model of models) {
    const { stdout, stderr, code } = await flatten([model], flags);
    if (isBatch) fs.writeFileSync(model.replace(/mzn$/, "fzn"), stdout ?? "");
    else process.stdout.write(stdout ?? "");
    process.stderr.write(stderr ?? "");
    status ||= code;
  }
  // Only now, as each run of the compiler sets it too.
  process.exitCode = status;
}

if (require.main === module) main(process.argv.slice(2));
