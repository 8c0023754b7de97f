export default { files: ['test/browser/*.test.js'], timeout: '5m', workerThreads: false, serial: true };
