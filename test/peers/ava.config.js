export default { files: ['test/peers/*.test.js'], timeout: '5m', workerThreads: false, concurrency: 1 };
