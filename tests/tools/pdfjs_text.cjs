// Prints the text of the PDF on standard input, as pdf.js (Firefox) copies it.
// Its warnings about the file go to standard error.

const { readFileSync } = require("node:fs");
const { pathToFileURL } = require("node:url");

async function main() {
  // On loading, pdf.js warns that it has no canvas, which text does not need.
  console.log = () => {};
  const pdfjs = await import(pathToFileURL(require.resolve("pdfjs-dist/legacy/build/pdf.mjs")));
  console.log = console.error;

  const pdf = await pdfjs.getDocument({ data: new Uint8Array(readFileSync(0)) }).promise;
  for (let number = 1; number <= pdf.numPages; number++) {
    const page = await pdf.getPage(number);
    const { items } = await page.getTextContent({ disableNormalization: true });
    process.stdout.write(items.map((item) => item.str + (item.hasEOL ? "\n" : "")).join("") + "\n");
  }
}

main();
