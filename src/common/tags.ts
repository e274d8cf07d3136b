import { tokens } from "./dom.js";

/** HTML's elements, obsolete ones included, and the commoner ones of SVG and MathML. */
export const KNOWN_TAGS = new Set(
  tokens(`a abbr acronym address applet area article aside audio b base basefont bdi bdo big blink blockquote body br
    button canvas caption center cite code col colgroup data datalist dd del details dfn dialog dir div dl dt em embed
    fieldset figcaption figure font footer form frame frameset h1 h2 h3 h4 h5 h6 head header hgroup hr html i iframe img
    input ins kbd label legend li link listing main map mark marquee menu meta meter nav nobr noembed noframes noscript
    object ol optgroup option output p param picture plaintext pre progress q rb rp rt rtc ruby s samp script search
    section select selectedcontent slot small source span strike strong style sub summary sup table tbody td template
    textarea tfoot th thead time title tr track tt u ul var video wbr xmp
    svg circle clippath defs desc ellipse filter foreignobject g image line lineargradient marker mask path pattern polygon
    polyline radialgradient rect stop symbol text textpath tspan use math mfrac mi mn mo mrow msqrt msub msup mtext`),
);
