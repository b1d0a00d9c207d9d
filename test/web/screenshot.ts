/** Takes the picture that the README and docs/page.md show: `npm run screenshot`. */
import { startServer } from "../../scripts/server.ts";
import { launchBrowser } from "./browser.ts";

const server = await startServer({ page: true });
try {
  await using browser = await launchBrowser();
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 } });
  await page.goto(`${server.url}/#choices`);
  for (const name of ["Try the example", "Solve"]) await page.getByRole("button", { name, exact: true }).click();
  await page.getByRole("region", { name: "Answer" }).screenshot({ path: "docs/page.png" });
} finally {
  await server.stop();
}
