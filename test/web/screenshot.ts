/** Takes the picture that the README and docs/page.md show: `npm run screenshot`. */
import { startServer } from "../../scripts/server.ts";
import { launchBrowser } from "./browser.ts";

const server = await startServer({ page: true });
try {
  await using browser = await launchBrowser();
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 } });
  await page.goto(server.url);
  for (const name of ["Shifts", "Solve"]) await page.getByRole("button", { name, exact: true }).click();
  for (const name of ["How it was read", "Reduced matrix"]) await page.getByRole("region", { name }).waitFor();
  await page.getByRole("table", { name: "Heat map" }).waitFor();
  await page.screenshot({ path: "docs/page.png", fullPage: true });
} finally {
  await server.stop();
}
