/** The packages whose code each release keeps, so that tests can run it beside the current one. */
export const STORED_PACKAGES = ['core', 'lock', 'rotate'];
