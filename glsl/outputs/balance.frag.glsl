/* A denoiser is not linear. This scales one denoised light pass, so that together they lose what Combined has lost. */

vec3 texel_of(sampler2D image) { return texelFetch(image, min(ivec2(gl_FragCoord.xy), textureSize(image, 0) - 1), 0).rgb; }
vec3 positive(sampler2D image) { return max(texel_of(image), 0.0); }

void main()
{
  vec3 noisy = texel_of(noisy0) + texel_of(noisy1) + texel_of(noisy2) + texel_of(noisy3) + texel_of(noisy4) + texel_of(noisy5);
  vec3 clean = positive(clean0) + positive(clean1) + positive(clean2) + positive(clean3) + positive(clean4) + positive(clean5);
  vec3 wanted = max(noisy + texel_of(clean_combined) - texel_of(noisy_combined), 0.0);
  result = vec4(positive(own) / max(clean, 1e-12) * wanted, 1.0);
}
