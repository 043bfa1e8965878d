import { lezer } from '@lezer/generator/rollup';
import { VitePWA } from 'vite-plugin-pwa';
import solid from 'vite-plugin-solid';
import { defineConfig, type ViteUserConfig } from 'vitest/config';
import { credits } from './src/cli/setup/credits.ts';

/** The service worker answers for the built files and nothing else: no API call passes through it. */
const offline = () =>
  VitePWA({
    injectRegister: false,
    includeManifestIcons: false,
    manifest: {
      name: 'Ferula',
      short_name: 'Ferula',
      description: 'Drop a metrics dump on the page and query it with PromQL.',
      theme_color: '#171b21',
      background_color: '#171b21',
      icons: [
        { src: 'icon-192.png', sizes: '192x192', type: 'image/png' },
        { src: 'icon-512.png', sizes: '512x512', type: 'image/png' },
        { src: 'icon-512.png', sizes: '512x512', type: 'image/png', purpose: 'maskable' },
      ],
    },
    workbox: {
      globPatterns: ['**/*.{html,js,css,svg,png}'],
      navigateFallback: null,
      ignoreURLParametersMatching: [/.*/],
      clientsClaim: true,
      inlineWorkboxRuntime: true,
    },
  });

/** On a slow machine, every build would be reported as slow. */
const QUIET = { bundlerTimings: false };

/** Workbox builds the service worker by itself. */
const appCredits = credits(
  ['core', 'precaching', 'routing', 'strategies'].map((part) => `workbox-${part}`),
);

/** The page. Its URLs are relative, so it works from any sub-path. */
const app: ViteUserConfig = {
  base: './',
  plugins: [lezer(), solid(), offline(), appCredits.main],
  worker: {
    format: 'es',
    plugins: () => [lezer(), appCredits.worker],
    rolldownOptions: { checks: QUIET },
  },
  build: { outDir: 'dist/app', target: 'es2023', rolldownOptions: { checks: QUIET } },
  server: { port: 9470, strictPort: true },
};

/** The `ferula` command, with every dependency bundled in. */
const command: ViteUserConfig = {
  plugins: [lezer(), credits().main],
  publicDir: false,
  ssr: { noExternal: true },
  build: {
    outDir: 'dist/cli',
    target: 'node20',
    rolldownOptions: {
      input: { ferula: 'src/cli/main.ts' },
      output: { chunkFileNames: '[name]-[hash].js' },
      // The engine's lazy imports are there for the page.
      checks: { ...QUIET, ineffectiveDynamicImport: false },
    },
  },
};

const unitTests: ViteUserConfig = {
  plugins: [lezer()],
  // Solid's server build is not reactive, and state modules are tested without a browser.
  ssr: { resolve: { conditions: ['browser', 'import'] } },
  test: {
    include: ['{src,workers,e2e}/**/*.test.ts'],
    setupFiles: ['e2e/servers/after-each-file.ts', 'workers/model/testing/free-every-size.ts'],
    server: { deps: { inline: ['solid-js'] } },
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
};

export default defineConfig(({ mode, isSsrBuild }) => {
  if (mode === 'test') return unitTests;
  return isSsrBuild ? command : app;
});
