// Makes the classes of a bundled entry droppable. Bundlers keep an unused class that has a computed key, and webpack
// also one that extends another, with all that the class uses. Inside a call that is marked as pure, they drop it.
import ts from "typescript";

const isKept = (node) =>
  node !== undefined &&
  ts.isClassExpression(node) &&
  (node.heritageClauses !== undefined || node.members.some(({ name }) => name && ts.isComputedPropertyName(name)));

export function withDroppableClasses(text) {
  const { statements } = ts.createSourceFile("entry.js", text, ts.ScriptTarget.Latest, true);
  const declarations = statements.filter(ts.isVariableStatement).flatMap((each) => each.declarationList.declarations);
  let result = text;
  for (const { name, initializer } of declarations.filter((each) => isKept(each.initializer)).reverse()) {
    // Inside the call, a class no longer takes its variable's name.
    const named = initializer.name
      ? initializer.getText()
      : initializer.getText().replace("class", `class ${name.text}`);
    result = `${result.slice(0, initializer.getStart())}/* @__PURE__ */ (() => ${named})()${result.slice(initializer.end)}`;
  }
  return result;
}
