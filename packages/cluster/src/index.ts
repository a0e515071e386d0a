export { type ClusterOptions, redisCluster } from './run/redis-cluster.js';
export { serveSubproblems, type WorkerOptions } from './worker/serve.js';
