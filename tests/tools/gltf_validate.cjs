// Prints the errors and warnings that Khronos's validator finds in the glTF on standard input.

const { readFileSync } = require("node:fs");
const { validateBytes } = require("gltf-validator");

const WARNING = 1;

validateBytes(new Uint8Array(readFileSync(0)), { maxIssues: 0 }).then(({ issues }) => {
  for (const { code, pointer, message } of issues.messages.filter((it) => it.severity <= WARNING)) {
    console.log(`${code} at ${pointer}: ${message}`);
  }
});
