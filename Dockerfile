# The full image has the compiler that the SQLite binding needs where no prebuilt one fits.
FROM node:24-bookworm AS build
WORKDIR /app
COPY package.json package-lock.json ./
# The package's own prepare script needs the sources, which come next so that this layer stays cached.
RUN npm ci --ignore-scripts --no-audit --no-fund && npm rebuild better-sqlite3
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:24-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json /app/LICENSE ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
RUN ln -s /app/dist/services/cli/main.js /usr/local/bin/hullwatch && install -d -o node -g node -m 700 /data
ENV NODE_ENV=production HULLWATCH_DATA=/data HULLWATCH_HOST=0.0.0.0
USER node
VOLUME /data
EXPOSE 8080 1883
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:' + (process.env.HULLWATCH_HTTP_PORT || 8080) + '/readyz').then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["hullwatch"]
CMD ["serve"]
