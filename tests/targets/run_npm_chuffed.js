// node run_npm_chuffed.js FOLDER < model.fzn
// Prints every solution that the Chuffed in FOLDER/node_modules/minizinc finds. The package's WebAssembly build is
// a web worker, so this plays the page that talks to it.
const { readFileSync } = require("fs");
const { join, resolve } = require("path");

const folder = resolve(process.argv[2], "node_modules", "minizinc", "dist");
const requests = [
  { wasmURL: join(folder, "minizinc.wasm"), dataURL: join(folder, "minizinc.data") },
  { args: ["--solver", "chuffed", "-a", "model.fzn"], files: { "model.fzn": readFileSync(0, "utf8") }, outputFiles: [] },
];
const listeners = [];
const askNext = () => requests.splice(0, 1).forEach((data) => listeners.forEach((listener) => listener({ data })));

Object.assign(globalThis, {
  require,
  __dirname: folder,
  addEventListener: (_, listener) => listeners.push(listener),
  postMessage({ type, code, stdout = "", stderr = "" }) {
    if (type === "ready") askNext();
    if (type !== "exit") return;
    process.exitCode = code;
    process.stdout.write(stdout);
    process.stderr.write(stderr);
  },
});
require("vm").runInThisContext(readFileSync(join(folder, "minizinc-worker.js"), "utf8"));
askNext();
