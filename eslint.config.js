import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const MAY_IMPORT = {
  protocol: [],
  plant: ['protocol'],
  environment: ['protocol'],
  scenarios: ['protocol', 'plant', 'environment'],
  app: ['protocol', 'plant', 'environment', 'scenarios'],
};

// The engine and the services also run in a browser, so Node's modules stay in these files.
const USES_NODE = ['app/**', 'scenarios/**', 'protocol/transports/*-transport.ts', '**/node-*.ts'];

function layerRule(folder) {
  const forbidden = [...Object.keys(MAY_IMPORT), 'test'].filter(
    (other) => other !== folder && !MAY_IMPORT[folder].includes(other),
  );
  const pattern = `/^(\\.\\.\\x2f)+(${forbidden.join('|')})\\x2f/`;
  const message = `${folder}/ may import ${MAY_IMPORT[folder].join(', ') || 'nothing of ours'}.`;
  const importers = 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration';
  return {
    files: [`${folder}/**/*.ts`],
    rules: {
      'no-restricted-syntax': [
        'error',
        { selector: `:matches(${importers})[source.value=${pattern}]`, message },
      ],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'out', 'site', 'test/released/stored/types.ts'] },
  js.configs.recommended,
  {
    files: ['**/*.js'],
    languageOptions: { globals: globals.node },
    rules: { 'no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  {
    files: ['test/browser/*.js', 'test/support/{browser,studio}.js'],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  // AssemblyScript has its own type checker, which the build runs.
  { files: ['{environment,plant/turtle}/kernel/**/*.ts'], extends: [typescript.configs.disableTypeChecked] },
  Object.keys(MAY_IMPORT).map(layerRule),
  {
    files: ['**/*.ts'],
    ignores: USES_NODE,
    rules: {
      'no-restricted-imports': ['error', { patterns: ['node:*'] }],
      'no-restricted-globals': ['error', 'process', 'Buffer'],
    },
  },
);
