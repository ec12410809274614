/** GLSL in Babylon's dialect. Given as text, it makes Babylon load no shader of its own. */

export interface Program {
  vertexSource: string;
  fragmentSource: string;
  attributes: string[];
  uniforms: string[];
  samplers: string[];
}

/** Every pixel evaluates its element's quadratic, so a field is exact however coarse the triangles drawn. */
export const surfaceProgram: Program = {
  attributes: ['position', 'reference', 'cornerValues', 'edgeValues', 'sampled'],
  uniforms: ['toClip', 'pixelRatio', 'fill', 'edgeInk', 'sampleInk'],
  samplers: ['colourMap'],
  vertexSource: `
    precision highp float;
    attribute vec3 position;
    attribute vec2 reference;
    attribute vec3 cornerValues;
    attribute vec3 edgeValues;
    attribute float sampled;
    uniform mat4 toClip;
    varying vec3 barycentric;
    varying vec3 atCorners;
    varying vec3 atEdges;
    varying float inSample;
    void main() {
      barycentric = vec3(1.0 - reference.x - reference.y, reference);
      atCorners = cornerValues;
      atEdges = edgeValues;
      inSample = sampled;
      gl_Position = toClip * vec4(position, 1.0);
    }`,
  fragmentSource: `
    precision highp float;
    uniform sampler2D colourMap;
    uniform float pixelRatio;
    uniform vec4 fill;
    uniform vec4 edgeInk;
    uniform vec4 sampleInk;
    varying vec3 barycentric;
    varying vec3 atCorners;
    varying vec3 atEdges;
    varying float inSample;
    void main() {
      vec3 b = max(barycentric, 0.0);
      b /= b.x + b.y + b.z;
      float value = dot(atCorners, b * (2.0 * b - 1.0)) + 4.0 * dot(atEdges, b * b.yzx);
      vec3 colour = mix(texture2D(colourMap, vec2(value, 0.5)).rgb, fill.rgb, fill.a);
      colour = mix(colour, sampleInk.rgb, sampleInk.a * inSample);

      vec3 across = dFdx(barycentric);
      vec3 down = dFdy(barycentric);
      vec3 heights = inversesqrt(across * across + down * down + 1e-20) / pixelRatio;
      vec3 distances = b * heights;
      float onEdge = 1.0 - smoothstep(0.15, 0.95, min(distances.x, min(distances.y, distances.z)));
      // Edges fade as elements shrink to a few pixels, or they would hide the field.
      float legible = clamp(max(heights.x, max(heights.y, heights.z)) / 10.0, 0.35, 1.0);
      gl_FragColor = vec4(mix(colour, edgeInk.rgb, edgeInk.a * onEdge * legible), 1.0);
    }`,
};

export const strokeProgram: Program = {
  attributes: ['position', 'heading', 'tint'],
  uniforms: ['toClip', 'viewSize', 'halfWidth', 'ink'],
  samplers: [],
  vertexSource: `
    precision highp float;
    attribute vec3 position;
    attribute vec4 heading;
    attribute vec4 tint;
    uniform mat4 toClip;
    uniform vec2 viewSize;
    uniform float halfWidth;
    uniform vec4 ink;
    varying vec3 colour;
    varying float offset;
    void main() {
      vec2 along = normalize((toClip * vec4(heading.xy, 0.0, 0.0)).xy * viewSize);
      offset = heading.z * (halfWidth + 0.5);
      // Pieces overlap a little, or pixels would fall between them.
      vec2 pixels = offset * vec2(-along.y, along.x) + 0.2 * heading.w * along;
      colour = mix(ink.rgb, tint.rgb, tint.a);
      gl_Position = toClip * vec4(position, 1.0) + vec4(2.0 * pixels / viewSize, 0.0, 0.0);
    }`,
  fragmentSource: `
    precision highp float;
    uniform float halfWidth;
    varying vec3 colour;
    varying float offset;
    void main() {
      gl_FragColor = vec4(colour, clamp(halfWidth + 0.5 - abs(offset), 0.0, 1.0));
    }`,
};
