export { installOnWindows, type WindowsApplication } from './application.js';
