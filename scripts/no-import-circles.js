// An ESLint rule. Unlike the published ones, it also counts imports of types and imports that are made late.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

const importsByFile = new Map();

const resolve = (from, name) => path.resolve(path.dirname(from), name).replace(/\.js$/, ".ts");

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const { importedFiles } = ts.preProcessFile(fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "");
    const own = importedFiles.filter(({ fileName }) => fileName.startsWith("."));
    importsByFile.set(
      file,
      own.map(({ fileName }) => resolve(file, fileName)),
    );
  }
  return importsByFile.get(file);
}

/** The files through which one leads to another, if it does. */
function wayBetween(from, to, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const rest = wayBetween(next, to, seen);
    if (rest) return [from, ...rest];
  }
}

export const noImportCircles = {
  create: (context) => ({
    "ImportDeclaration, ImportExpression, ExportNamedDeclaration, TSImportType"({ source }) {
      const { filename } = context;
      const way = source?.value?.startsWith(".") && wayBetween(resolve(filename, source.value), filename);
      if (!way) return;
      const names = way.map((file) => path.relative(context.cwd, file));
      context.report({ node: source, message: `This import leads back here: ${names.join(" → ")}` });
    },
  }),
};
