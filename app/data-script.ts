/** Data for a page's script. No text in it can end the element. */
export const dataScript = (id: string, data: object): string =>
  `<script id="${id}" type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>`;
