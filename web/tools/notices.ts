// Prints the licences of a native build: `tools/run notices TARGET CRATE...`.

import { licences } from "./licences.js";

const [target = "", ...roots] = process.argv.slice(2);
process.stdout.write(licences(target, roots));
