# Sourced from the top of the checkout: puts Node 20.19 or later on the path, as Vite needs.
if ! node -e 'const [a, b] = process.versions.node.split("."); process.exit(+(a * 100 + +b < 2019))' 2>/dev/null; then
  tests/tools/conda nodejs nodejs=22
  PATH=$PWD/target/tools/nodejs/bin:$PATH
fi
