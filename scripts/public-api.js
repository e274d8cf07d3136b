// What an editor shows of the package: its exports and their members, read from the built declarations.
import path from "node:path";
import ts from "typescript";

const TYPES = path.resolve(import.meta.dirname, "../dist/types");
const entry = path.join(TYPES, "index.d.ts");
const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
const checker = program.getTypeChecker();

const original = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const isOurs = (symbol) =>
  symbol.declarations?.some((node) => path.resolve(node.getSourceFile().fileName).startsWith(TYPES));
const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))).map(original);

/** `summary` is the comment's first paragraph, and `tags` has the text of `@default` and `@example`. */
function describe(node, name = node.name?.getText() ?? "constructor") {
  const comment = node.jsDoc?.at(-1);
  const [summary] = (ts.getTextOfJSDocComment(comment?.comment) ?? "").split("\n\n");
  const tags = (comment?.tags ?? []).map((tag) => [tag.tagName.text, ts.getTextOfJSDocComment(tag.comment)?.trim()]);
  const parameters = ts.isGetAccessor(node) ? undefined : node.parameters?.map(describeParameter).join(", ");
  return {
    name,
    signature: parameters === undefined ? name : `${name}(${parameters})`,
    summary: summary.replace(/\s+/g, " ").trim(),
    tags: Object.fromEntries(tags),
    isAwaited: node.type?.getText().startsWith("Promise<") ?? false,
  };
}

function describeParameter({ name, questionToken }) {
  const text = ts.isIdentifier(name)
    ? name.text
    : `{ ${name.elements.map((each) => (each.propertyName ?? each.name).text).join(", ")} }`;
  return questionToken ? `${text}?` : text;
}

const isPublic = (member) => !ts.isSetAccessor(member) && !(member.name && ts.isPrivateIdentifier(member.name));

/** By name, each with its `members`. */
export const EXPORTS = Object.fromEntries(
  exported.map(({ name, declarations: [node] }) => {
    const members = (node.members ?? []).filter(isPublic).map((member) => describe(member));
    return [name, { ...describe(node, name), members }];
  }),
);

/** The names of the package's types that a public signature uses, and that a user cannot import. */
export function typesNotExported() {
  const names = new Set();
  function visit(node) {
    const name = ts.isTypeReferenceNode(node)
      ? node.typeName
      : ts.isExpressionWithTypeArguments(node) && node.expression;
    const symbol = name && original(checker.getSymbolAtLocation(name) ?? {});
    if (symbol && isOurs(symbol) && !(symbol.flags & ts.SymbolFlags.TypeParameter) && !exported.includes(symbol))
      names.add(symbol.name);
    ts.forEachChild(node, visit);
  }
  for (const { declarations } of exported) declarations.forEach(visit);
  return [...names];
}
