import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const NODE_ONLY = [
  'node/**',
  'platform/node*.ts',
  'aids/{capture-crashes,level-from-argv}.ts',
  'http/{excerpts,exchange}.ts',
];

export default defineConfig(
  { ignores: ['**/dist/', '**/.turbo/', '**/.generated/', 'coverage/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: ['error', 'smart'] } },
  { files: ['**/*.{ts,mts,cts}'], extends: [typescript.configs.recommended] },
  {
    files: ['*/*/src/**/*.ts'],
    ignores: ['**/*.test.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      'no-restricted-syntax': [
        'error',
        {
          // An object with `#name` members throws behind a Proxy, or after a deep clone.
          selector: 'PrivateIdentifier',
          message: 'Private members use the keyword `private`.',
        },
      ],
    },
  },
  {
    // What the build for the web includes may reach the runtime only through the platform.
    files: ['packages/core/src/**/*.ts'],
    ignores: ['**/*.test.ts', ...NODE_ONLY.map((path) => `packages/core/src/${path}`)],
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer', 'setImmediate', 'require'] },
  },
);
