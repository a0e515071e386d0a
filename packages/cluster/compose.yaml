# Redis and two workers. In a checkout, after `npm run build`:
#   REDIS_PASSWORD=... docker compose -f packages/cluster/compose.yaml up
# The password goes into a URL as it is, so make it of letters and digits.
services:
  redis:
    image: redis:7
    command: ["redis-server", "--save", "", "--requirepass", "${REDIS_PASSWORD:?choose a password}"]
    ports:
      # For other machines to join, set REDIS_BIND to this machine's address on their network.
      - "${REDIS_BIND:-127.0.0.1}:6379:6379"

  worker:
    image: node:20-slim
    user: node
    volumes:
      - ../../apps/cli:/benders:ro
    command: ["node", "/benders/dist/main.js", "worker", "--redis", "redis://:${REDIS_PASSWORD}@redis"]
    depends_on: [redis]
    # A worker that starts before Redis listens gives up, and is started again.
    restart: on-failure
    deploy:
      replicas: 2
