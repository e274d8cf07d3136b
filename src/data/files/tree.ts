// Reading and copying a folder.
import fs from "node:fs";
import path from "node:path";
import { HtmlDriverError } from "../../common/errors.js";
import { quote } from "../../common/message.js";

/** By path from the root, with each folder before what is in it. */
export type Listing = Map<string, fs.BigIntStats>;

/** Links are not followed. What goes while it is read is left out. */
export function listTree(root: string, folder = "", listing: Listing = new Map()): Listing {
  const stats = fs.lstatSync(path.join(root, folder), { bigint: true, throwIfNoEntry: false });
  if (stats) listing.set(folder, stats);
  if (stats?.isDirectory())
    for (const name of fs.readdirSync(path.join(root, folder)).sort()) listTree(root, path.join(folder, name), listing);
  return listing;
}

/** Differs after a change. A folder's times tell nothing that its files do not. */
export function stampOf(stats: fs.BigIntStats): string {
  return stats.isDirectory()
    ? `${stats.mode}`
    : [stats.mode, stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join();
}

/** With its mode and its time of change, which some apps go by. A file that is there is written in place. */
export function copyFile(from: string, to: string): void {
  const { atimeMs, mtimeMs } = fs.statSync(from);
  fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
  fs.utimesSync(to, atimeMs / 1000, mtimeMs / 1000);
}

/** One thing in an original. A link that stays inside it has `linkTo`, from the root. */
export interface OriginalEntry {
  name: string;
  real: string;
  stats: fs.BigIntStats;
  linkTo?: string;
}

/**
 * What a copy of the folder must hold. A link that leads out of it stands for its target, so that no write can go through
 * it. A link that leads nowhere is left out, and so are sockets and pipes.
 */
export function originalEntries(root: string, name = "", folder = root, above = [root]): OriginalEntry[] {
  return fs.readdirSync(folder).flatMap((child): OriginalEntry[] => {
    const [file, inner] = [path.join(folder, child), path.join(name, child)];
    const own = fs.lstatSync(file, { bigint: true, throwIfNoEntry: false });
    if (!own || (own.isSymbolicLink() && !fs.existsSync(file))) return [];
    const real = own.isSymbolicLink() ? fs.realpathSync(file) : file;
    if (own.isSymbolicLink() && holds(root, real))
      return [{ name: inner, real, stats: own, linkTo: path.relative(root, real) }];
    const entry = { name: inner, real, stats: own.isSymbolicLink() ? fs.statSync(real, { bigint: true }) : own };
    if (!entry.stats.isDirectory()) return entry.stats.isFile() ? [entry] : [];
    if (above.some((each) => holds(real, each)))
      throw new HtmlDriverError("setting", `The link ${quote(file)} leads to a folder that it is in.`);
    return [entry, ...originalEntries(root, inner, real, [...above, real])];
  });
}

export function copyEntries(entries: OriginalEntry[], root: string): void {
  for (const { name, real, stats, linkTo } of entries) {
    const to = path.join(root, name);
    if (linkTo !== undefined) fs.symlinkSync(path.relative(path.dirname(to), path.join(root, linkTo)) || ".", to);
    else if (stats.isDirectory()) fs.mkdirSync(to);
    else copyFile(real, to);
    // An original may have been made read-only to protect it, but the app must be able to write to its copy.
    if (linkTo === undefined) fs.chmodSync(to, Number(stats.mode) | (stats.isDirectory() ? 0o700 : 0o600));
  }
}

export function holds(folder: string, file: string): boolean {
  return file === folder || file.startsWith(path.join(folder, path.sep));
}
