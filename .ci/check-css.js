/* eslint-env node */
// Holds each style sheet to the grammar of CSS, and each value to that of its property.
const css = require("css-tree");
const { readFileSync } = require("fs");

for (const path of process.argv.slice(2)) {
  const complain = (line, message) => {
    console.error(`${path}:${line}: ${message}`);
    process.exitCode = 1;
  };
  const onParseError = (error) => complain(error.line, error.message);
  css.walk(css.parse(readFileSync(path, "utf8"), { positions: true, onParseError }), (node) => {
    // What a variable holds is known only in a browser.
    if (node.type !== "Declaration" || css.generate(node).includes("--")) return;
    const { error } = css.lexer.matchDeclaration(node);
    if (error) complain(node.loc.start.line, error.message);
  });
}
