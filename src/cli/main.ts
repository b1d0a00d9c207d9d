#!/usr/bin/env node
import { explain } from "./failures.ts";
import { buildProgram } from "./program.ts";

// A reader that has seen enough, such as `head`, is no failure. A full disk is.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exitCode = explain(error);
  });
}

try {
  await buildProgram().parseAsync();
} catch (error) {
  process.exitCode = explain(error);
}
