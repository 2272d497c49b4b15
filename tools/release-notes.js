// Prints the changelog's section for a release's tag, such as v1.2.0. It fails unless the package has that version too.

import { readFileSync } from "node:fs";

const read = (name) => readFileSync(new URL(`../${name}`, import.meta.url), "utf8");
const [tag] = process.argv.slice(2);
const { version } = JSON.parse(read("package.json"));

if (tag !== `v${version}`) throw new Error(`The tag is ${tag}, but package.json has the version ${version}.`);
const sections = read("CHANGELOG.md").split(/^## /m);
const section = sections.find((text) => text.split(/\s/, 1)[0] === version);
if (!section) throw new Error(`CHANGELOG.md has no section "## ${version}".`);
console.log(section.slice(section.indexOf("\n")).trim());
