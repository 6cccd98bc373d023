import { defineConfig } from "vite";

// A relative base lets the built files be served from any folder.
export default defineConfig({ base: "./", server: { host: "127.0.0.1" }, preview: { host: "127.0.0.1" } });
