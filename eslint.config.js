import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';

export default defineConfig(
  globalIgnores(['**/bin/', '**/obj/', 'sysrisk-data/', 'sysrisk-demo/']),
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'no-shadow': 'error', 'no-var': 'error', 'prefer-const': 'error' } },
  { files: ['**/*.cjs'], languageOptions: { globals: globals.node } },
  {
    files: ['src/SystemicRisk.Pipeline/Console/**/*.js'],
    languageOptions: { globals: { ...globals.browser, trustedTypes: 'readonly' } },
    rules: {
      curly: 'error',
      'no-restricted-properties': ['error', ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map(property => ({ property, message: 'Build elements with h(), so that text stays text.' }))],
      'no-restricted-globals': ['error', { name: 'localStorage', message: 'Nothing may outlive the tab.' }],
    },
  },
);
