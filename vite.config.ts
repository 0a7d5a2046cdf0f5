import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  root: 'renderer',
  // Relative, because the web host serves the interface below a secret path.
  base: './',
  plugins: [react()],
  build: {
    outDir: '../dist/renderer',
    emptyOutDir: true,
    target: 'chrome114',
    // It loads from disk or loopback, so one bundle is quickest.
    chunkSizeWarningLimit: 2000,
  },
});
