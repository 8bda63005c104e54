/* The scripts for the pages that must draw without a network. */
#pragma once

/* Chart.js 3, minified, licence notices included. As a script it defines the global `Chart`. */
extern const char chart_js[];
/* The modules of this folder. */
extern const char draw_js[], downloads_js[], svg_canvas_js[];
