// WebKitGTK, the engine of Safari. Puppeteer cannot drive it, so this speaks the little WebDriver that tests need.
import { spawn } from "node:child_process";
import { setTimeout as pause } from "node:timers/promises";
import { ensurePackages, isDebian } from "./debian.js";
import { freePort } from "./ports.js";
import { say, which } from "./shell.js";

const DRIVER = "WebKitWebDriver";

/** The reason, or false. */
export const webKitIsMissing = () => !isDebian && !which(DRIVER) && `WebKit is skipped: there is no ${DRIVER}`;

export function ensureWebKit() {
  if (isDebian) ensurePackages(["webkit2gtk-driver", "libgles2"], "WebKit");
  else if (webKitIsMissing()) say(webKitIsMissing());
}

/** It has the members of Puppeteer's browser and page that the suites use. */
export async function launchWebKit() {
  const port = await freePort();
  const driver = spawn(DRIVER, [`--port=${port}`, "--host=127.0.0.1"], { stdio: "ignore", detached: true });
  const stop = () => process.kill(-driver.pid);
  const send = async (method, route, body) => {
    const response = await fetch(`http://127.0.0.1:${port}/${route}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  };
  try {
    for (let tries = 0; tries < 300 && !(await send("GET", "status").catch(() => false)); tries++) await pause(100);
    const alwaysMatch = { timeouts: { script: 280_000 } };
    const session = `session/${(await send("POST", "session", { capabilities: { alwaysMatch } })).sessionId}`;
    return {
      newPage: () => ({
        goto: (url) => send("POST", `${session}/url`, { url }),
        evaluate: (expression) => send("POST", `${session}/execute/sync`, { script: `return ${expression}`, args: [] }),
      }),
      close: () => send("DELETE", session).finally(stop),
    };
  } catch (error) {
    stop();
    throw error;
  }
}
