// flatten.cjs MODEL [FLAGS] prints the FlatZinc that MiniZinc 2.10 makes of a model with Isomer's library.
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

if (require.main === module) {
  flatten([process.argv[2]], process.argv.slice(3)).then(({ stdout, stderr, code }) => {
    process.stdout.write(stdout ?? "");
    process.stderr.write(stderr ?? "");
    process.exitCode = code;
  });
}
