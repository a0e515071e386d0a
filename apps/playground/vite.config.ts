import { defineConfig } from 'vite';

export default defineConfig({
  // Relative addresses let the built folder be served from any path.
  base: './',
  worker: {
    // A module worker loads each backend as a chunk of its own, named here after its package.
    format: 'es',
    rolldownOptions: {
      output: {
        chunkFileNames: ({ facadeModuleId }) =>
          `assets/${/(backend-\w+)\/dist/.exec(facadeModuleId ?? '')?.[1] ?? '[name]'}-[hash].js`,
      },
    },
  },
  build: { license: { fileName: 'licenses.md' }, chunkSizeWarningLimit: 1000 },
});
