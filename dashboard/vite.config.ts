import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'

const service = 'http://127.0.0.1:8080'

export default defineConfig({
  plugins: [react()],
  // Nothing is inlined as a data: address, so the content security policy can stay at 'self'.
  build: { outDir: '../dist/dashboard', emptyOutDir: true, assetsInlineLimit: 0, chunkSizeWarningLimit: 800, reportCompressedSize: false },
  server: { proxy: { '/api/v1': { target: service }, '/socket.io': { target: service, ws: true } } },
})
