// Finds the property names that nothing outside the main file of the script-tag build can see, which may be shortened.

import ts from "typescript";

/** Their members are the API. Components show theirs through interfaces. */
const PUBLIC_CLASSES = ["SiltWorld", "Substance", "SiltError"];

const has = (node, kind) => node.modifiers?.some((modifier) => modifier.kind === kind);
const isInCore = (node) => /(^|\/)plugin\/(?!modules\/)/.test(node.getSourceFile().fileName);

/** Whether a declaration is of a member of one of the plugin's own classes, and no part of any outer contract. */
function isInner(declaration) {
  const owner = ts.isParameter(declaration) ? declaration.parent.parent : declaration.parent;
  if (!ts.isClassDeclaration(owner) || !isInCore(owner)) return false;
  if (has(declaration, ts.SyntaxKind.PrivateKeyword)) return true;
  return !has(declaration, ts.SyntaxKind.OverrideKeyword) && !PUBLIC_CLASSES.includes(owner.name.text);
}

/** The declarations of the property that a name stands for, or nothing if it is not a property's. */
function declarationsOf(node, checker) {
  const { parent } = node;
  if (
    ts.isBindingElement(parent) &&
    ts.isObjectBindingPattern(parent.parent) &&
    (parent.propertyName ?? parent.name) === node
  ) {
    return checker.getTypeAtLocation(parent.parent).getProperty(node.text)?.declarations ?? [];
  }
  if (parent.name !== node) return undefined;
  if (ts.isPropertyAccessExpression(parent)) return checker.getSymbolAtLocation(node)?.declarations ?? [];
  const isMember = ts.isClassElement(parent) || ts.isTypeElement(parent) || ts.isObjectLiteralElement(parent);
  return isMember || (ts.isParameter(parent) && parent.modifiers) ? [parent] : undefined;
}

export function innerNames() {
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile("tsconfig.json", ts.sys.readFile).config,
    ts.sys,
    ".",
  );
  const program = ts.createProgram(["plugin/index.ts"], options);
  const checker = program.getTypeChecker();
  const [inner, outer] = [new Set(), new Set()];
  const visit = (node) => {
    const declarations = ts.isStringLiteral(node) ? [] : ts.isIdentifier(node) && declarationsOf(node, checker);
    if (declarations)
      (declarations.length > 0 && declarations.every(isInner) && isInCore(node) ? inner : outer).add(node.text);
    ts.forEachChild(node, visit);
  };
  for (const file of program.getSourceFiles()) if (!file.isDeclarationFile) visit(file);
  return new RegExp(`^(${[...inner].filter((name) => !outer.has(name)).join("|")})$`);
}
