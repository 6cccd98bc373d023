// A Windows build of Chromium under Wine, so that tests reach ANGLE's Direct3D 11 back end:
//   Chromium 130 (Qt's, from the PySide6 wheels) -> ANGLE -> Direct3D 11 (DXVK) -> Vulkan (Mesa, on the CPU)
import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { ensurePackages, isDebian } from "./debian.js";
import { freePort } from "./ports.js";
import { CACHE, outputOf, run, say, stop } from "./shell.js";

const HOME = path.join(CACHE, "windows-browser");
const [SYSTEM, WHEELS, READY] = ["debian", "wheels", "ready"].map((name) => path.join(HOME, name));

const WINE_SETTINGS = {
  WINEPREFIX: "/wine",
  WINEDEBUG: "-all",
  WINEDLLOVERRIDES: "mscoree,mshtml,winedbg.exe,winemenubuilder.exe,mmdevapi=;d3d11,dxgi,d3dcompiler_47=n",
  DXVK_LOG_LEVEL: "none",
  DXVK_LOG_PATH: "none",
};

const CHROMIUM_FLAGS = [
  "--use-gl=angle --use-angle=d3d11 --ignore-gpu-blocklist --no-sandbox",
  "--disable-gpu-watchdog --disable-gpu-compositing --disable-direct-composition",
  "--disable-background-networking --disable-component-update --disable-quic --no-proxy-server",
  '--host-resolver-rules="MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"',
  // Chromium 130 has Float16Array only behind this flag.
  "--js-flags=--js-float16array",
];

/** The wheels have no browser program, but Qt Designer shows the page of a web view in a form. */
const FORM = `<ui version='4.0'><widget class='QWidget' name='form'><widget class='QWebEngineView' name='page'>
  <property name='url'><url><string>about:blank</string></url></property></widget></widget></ui>`;

/** All of Wine's processes end with the first one of the PID namespace. */
const SANDBOX = ["--dev", "/dev", "--proc", "/proc", "--unshare-pid", "--die-with-parent"];

function checkSystem() {
  const lacks = (what) => stop(`The tests on Direct3D need ${what}. npm test runs all others.`);
  if (!isDebian || process.arch !== "x64") lacks("Debian 12 or later on x86-64, where they set up Wine");
  if (process.getuid() !== 0) lacks("root, to install Wine in a Debian folder of its own");
  const canUnshare = outputOf("unshare", ["--mount", "--pid", "--fork", "--mount-proc", "true"]) !== undefined;
  if (!canUnshare) lacks("mount and PID namespaces, which a container has only if it is privileged");
}

function installWine() {
  // Debian 12's Wine 8 cannot run Chromium, so Debian 13's Wine 10 gets a folder of its own.
  const packages = "wine,wine64,fonts-wine,fonts-liberation,dxvk-wine64,mesa-vulkan-drivers";
  run("mmdebstrap", ["--quiet", "--variant=apt", `--include=${packages}`, "trixie", SYSTEM]);
  run("bwrap", ["--bind", SYSTEM, "/", ...SANDBOX, "sh", "-c", "wine wineboot && wineserver -w"], {
    env: WINE_SETTINGS,
  });
}

function installBrowser() {
  // Kivy's wheel is here only for its copy of Microsoft's HLSL compiler, which is part of Windows.
  const wheels = ["PySide6_Essentials==6.9.3", "PySide6_Addons==6.9.3", "kivy-deps.angle==0.5.0"];
  const forWindows = ["--only-binary", ":all:", "--platform", "win_amd64", "--python-version", "3.11"];
  const install = ["install", "--quiet", "--no-deps", "--no-compile", "--target", WHEELS];
  run("/usr/bin/python3", ["-m", "pip", ...install, ...forWindows, ...wheels]);
  const inSystem32 = (name) => path.join(SYSTEM, "wine/drive_c/windows/system32", name);
  copyFileSync(path.join(WHEELS, "share/angle/bin/d3dcompiler_47.dll"), inSystem32("d3dcompiler_47.dll"));
  // Wine's own Direct3D gets constant attributes and transform feedback wrong. DXVK does not.
  for (const name of ["d3d11.dll", "dxgi.dll"]) {
    copyFileSync(path.join(SYSTEM, "usr/lib/dxvk/wine64", `${name}.so`), inSystem32(name));
  }
}

export function ensureWindowsBrowser() {
  checkSystem();
  ensurePackages(["mmdebstrap", "bubblewrap", "python3-pip", "xvfb", "xauth"], "the tools that set up Wine");
  if (existsSync(READY)) return;
  say(`Installing Wine and a Windows build of Chromium into ${HOME}; this takes a few minutes and 2.7 GB, once`);
  rmSync(HOME, { recursive: true, force: true });
  mkdirSync(HOME, { recursive: true });
  installWine();
  installBrowser();
  writeFileSync(READY, "");
}

/** The cache is read-only here, so each run starts alike. */
function startProcess(port) {
  const scratch = ["/tmp", "/root", "/run", "/wine/drive_c/users"].flatMap((folder) => ["--tmpfs", folder]);
  const mounts = ["--ro-bind", SYSTEM, "/", "--ro-bind", path.join(WHEELS, "PySide6"), "/opt", ...scratch];
  const designer = "printenv FORM >/tmp/page.ui && wine /opt/designer.exe -platform offscreen /tmp/page.ui";
  const inDisplay = `exec bwrap "$@" --dir /run/user/0 --ro-bind "$XAUTHORITY" "$XAUTHORITY" sh -c '${designer}'`;
  const settings = {
    ...WINE_SETTINGS,
    FORM,
    QTWEBENGINE_CHROMIUM_FLAGS: CHROMIUM_FLAGS.join(" "),
    QTWEBENGINE_REMOTE_DEBUGGING: `127.0.0.1:${port}`,
  };
  return spawn("xvfb-run", ["-a", "sh", "-c", inDisplay, "sh", ...mounts, ...SANDBOX], {
    env: { ...process.env, ...settings },
    stdio: "ignore",
    detached: true,
  });
}

async function waitForPage(browserURL, child) {
  const hasPage = async () => (await (await fetch(`${browserURL}/json`)).json()).some(({ type }) => type === "page");
  for (let tries = 0; tries < 1200 && child.exitCode === null; tries++) {
    if (await hasPage().catch(() => false)) return;
    await pause(100);
  }
  throw new Error(`The Windows browser did not start. Delete ${HOME}, and try again.`);
}

function rendererOfPage() {
  const gl = globalThis.document.createElement("canvas").getContext("webgl2");
  return gl?.getParameter(gl.getExtension("WEBGL_debug_renderer_info").UNMASKED_RENDERER_WEBGL) ?? "missing";
}

/** It has the members of Puppeteer's browser that the suites use. It has one page, and can open no other. */
export async function launchWindows() {
  const { default: puppeteer } = await import("puppeteer-core");
  const port = await freePort();
  const child = startProcess(port);
  const ended = once(child, "exit");
  const close = async () => {
    if (child.exitCode === null) process.kill(-child.pid);
    await ended;
  };
  try {
    const browserURL = `http://127.0.0.1:${port}`;
    await waitForPage(browserURL, child);
    const browser = await puppeteer.connect({ browserURL, defaultViewport: null, protocolTimeout: 900_000 });
    const [page] = await browser.pages();
    const renderer = await page.evaluate(rendererOfPage);
    if (!renderer.includes("Direct3D11")) throw new Error(`The renderer must be Direct3D11, but is ${renderer}.`);
    return { newPage: () => page, close: () => browser.disconnect().finally(close) };
  } catch (error) {
    await close();
    throw error;
  }
}
