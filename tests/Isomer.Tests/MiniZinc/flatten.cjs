// flatten.cjs REPOSITORY MODEL prints the FlatZinc that MiniZinc 2.10 makes of a model with Isomer's library.
// The package offers its compiler only as a browser worker, so this script plays the page that talks to it.
const fs = require("fs");
const path = require("path");

const [repository, model] = process.argv.slice(2);
const workerFile = require.resolve("minizinc/minizinc-worker.js");
const assets = path.dirname(workerFile);

const files = { "model.mzn": fs.readFileSync(model, "utf8") };
for (const folder of ["msc", "mzn-lib"]) {
  for (const name of fs.readdirSync(path.join(repository, folder), { recursive: true })) {
    const file = path.join(repository, folder, name);
    if (fs.statSync(file).isFile()) files[`${folder}/${name}`] = fs.readFileSync(file, "utf8");
  }
}
const jobs = [{ files, args: ["--solver", "msc/isomer.msc", "-c", "--output-fzn-to-stdout", "-O-", "model.mzn"] }];

let tellWorker;
function onWorkerMessage(message) {
  if (message.type !== "ready") {
    process.stdout.write(message.stdout ?? "");
    process.stderr.write(message.stderr ?? "");
    process.exitCode = message.code;
  } else if (jobs.length > 0) {
    tellWorker({ data: jobs.pop() });
  }
}

const startWorker = new Function("require", "__dirname", "addEventListener", "postMessage", fs.readFileSync(workerFile, "utf8"));
startWorker(require, assets, (_, listener) => (tellWorker = listener), onWorkerMessage);
tellWorker({ data: { wasmURL: path.join(assets, "minizinc.wasm"), dataURL: path.join(assets, "minizinc.data") } });
