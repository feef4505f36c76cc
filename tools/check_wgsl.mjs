// node check_wgsl.mjs WEBGPU_INDEX_JS FOLDER: compiles each WGSL file with Tint, on Dawn's null backend.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const [entry, folder] = process.argv.slice(2);
const gpu = (await import(pathToFileURL(entry))).create(["backend=null"]);
const device = await (await gpu.requestAdapter()).requestDevice();
const names = readdirSync(folder).filter((name) => name.endsWith(".wgsl"));
let refused = 0;
for (const name of names) {
  device.pushErrorScope("validation");
  device.createShaderModule({ code: readFileSync(join(folder, name), "utf8") });
  const error = await device.popErrorScope();
  if (error) {
    refused++;
    console.log(`${join(folder, name)}: ${error.message}`);
  }
}
console.log(`Tint accepts ${names.length - refused} of ${names.length} modules`);
globalThis.kept = gpu; // Dawn crashes if this is collected while its device lives
process.exit(refused || !names.length ? 1 : 0);
