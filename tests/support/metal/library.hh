// What a Python shader can call on Metal: Apple's standard library and the GLSL names that Blender adds to it.
// Declarations only. Whatever is not here is taken to be missing, so check Blender's source before adding to it.

typedef unsigned int uint;
template<class T, int N> using Vector = T __attribute__((ext_vector_type(N)));

// Comparing clang's vectors gives integers, so those stand in for vectors of bools.
#define VECTOR_TYPES(n) \
  using vec##n = Vector<float, n>; \
  using ivec##n = Vector<int, n>; \
  using uvec##n = Vector<uint, n>; \
  using bvec##n = Vector<int, n>;
VECTOR_TYPES(2) VECTOR_TYPES(3) VECTOR_TYPES(4)

// Each function is overloaded for every type. A scalar spreads over a vector, but no vector converts to another.
// `double` plays the part of Metal's `half`, which makes sqrt(2) ambiguous.
#define FOR_FLOATS(declare) declare(float) declare(double) declare(vec2) declare(vec3) declare(vec4)
#define FOR_INTEGERS(declare) \
  declare(int) declare(ivec2) declare(ivec3) declare(ivec4) declare(uint) declare(uvec2) declare(uvec3) declare(uvec4)

#define ORDERED(T) T abs(T); T min(T, T); T max(T, T); T clamp(T, T, T);
#define REAL(T) \
  T sign(T); T floor(T); T ceil(T); T round(T); T trunc(T); T fract(T); \
  T sqrt(T); T inversesqrt(T); T exp(T); T exp2(T); T log(T); T log2(T); T pow(T, T); \
  T sin(T); T cos(T); T tan(T); T asin(T); T acos(T); T atan(T); T sinh(T); T cosh(T); T tanh(T); \
  T step(T, T); T smoothstep(T, T, T); T mix(T, T, T); T fma(T, T, T);
#define DERIVATIVES(T) T dFdx(T); T dFdy(T); T fwidth(T);
#define BITWISE(T) T bitfieldReverse(T); T bitfieldExtract(T, uint, uint);
FOR_FLOATS(ORDERED) FOR_INTEGERS(ORDERED) FOR_FLOATS(REAL) FOR_INTEGERS(BITWISE)

#define GEOMETRIC(n) \
  float dot(vec##n, vec##n); float length(vec##n); float distance(vec##n, vec##n); vec##n normalize(vec##n); \
  vec##n reflect(vec##n, vec##n); vec##n refract(vec##n, vec##n, float); vec##n faceforward(vec##n, vec##n, vec##n); \
  bool any(bvec##n); bool all(bvec##n);
#define CASTS(F, I, U) I floatBitsToInt(F); U floatBitsToUint(F); F intBitsToFloat(I); F uintBitsToFloat(U);
GEOMETRIC(2) GEOMETRIC(3) GEOMETRIC(4)
CASTS(float, int, uint) CASTS(vec2, ivec2, uvec2) CASTS(vec3, ivec3, uvec3) CASTS(vec4, ivec4, uvec4)
vec3 cross(vec3, vec3);

// isnan() and isinf() compile, and are left out all the same: Blender turns fast maths on, which makes them false.
float distance(float, float), radians(float), degrees(float), mod(float, float);
template<int N> Vector<float, N> mod(Vector<float, N>, float);
template<int N> Vector<float, N> mod(Vector<float, N>, Vector<float, N>);
template<class T> T atan(T, T);
template<class T, int N> Vector<T, N> mix(Vector<T, N>, Vector<T, N>, float);
template<class T, int N> Vector<T, N> mix(Vector<T, N>, Vector<T, N>, Vector<int, N>);
int bitCount(int), bitCount(uint), findLSB(int), findLSB(uint), findMSB(int), findMSB(uint);
vec4 unpackUnorm4x8(uint), unpackSnorm4x8(uint);
vec2 unpackUnorm2x16(uint), unpackSnorm2x16(uint);

#define equal(a, b) ((a) == (b))
#define notEqual(a, b) ((a) != (b))
#define lessThan(a, b) ((a) < (b))
#define lessThanEqual(a, b) ((a) <= (b))
#define greaterThan(a, b) ((a) > (b))
#define greaterThanEqual(a, b) ((a) >= (b))

template<int C, int R = C> struct Matrix {
  Matrix() = default;
  explicit Matrix(float);
  template<class... Others> Matrix(Vector<float, R>, Vector<float, R>, Others...);
  Vector<float, R> &operator[](int);
  const Vector<float, R> &operator[](int) const;
  Matrix &operator*=(float), &operator*=(Matrix<C>), &operator+=(Matrix), &operator-=(Matrix);
  Matrix operator*(float) const, operator+(Matrix) const, operator-(Matrix) const, operator-() const;
  Vector<float, R> operator*(Vector<float, C>) const;
  template<int K> Matrix<K, R> operator*(Matrix<K, C>) const;
  friend Matrix operator*(float, Matrix) { return {}; }
  friend Vector<float, C> operator*(Vector<float, R>, Matrix) { return {}; }
};
template<int C, int R> Matrix<R, C> transpose(Matrix<C, R>);
template<int N> Matrix<N> inverse(Matrix<N>);
template<int N> float determinant(Matrix<N>);
#define MATRIX(c) using mat##c = Matrix<c>; using mat##c##x2 = Matrix<c, 2>; using mat##c##x3 = Matrix<c, 3>; using mat##c##x4 = Matrix<c, 4>;
MATRIX(2) MATRIX(3) MATRIX(4)

template<bool> struct Only;
template<> struct Only<true> { using holds = int; };
#define ONLY_IF(...) typename Only<(__VA_ARGS__)>::holds = 0

// Constructors. Several arguments must fill the vector exactly, and vectors among them must be of its own type.
template<class A, class T> constexpr int fills = __is_arithmetic(A) ? 1 : -100;
template<class T, int N> constexpr int fills<Vector<T, N>, T> = N;
template<class A> constexpr int width = __is_arithmetic(A) ? 1 : 0;
template<class T, int N> constexpr int width<Vector<T, N>> = N;

template<class T, int N, class A, ONLY_IF(width<A> == 1 || width<A> == N)>
Vector<T, N> construct_vector(A);
template<class T, int N, class... A, ONLY_IF(sizeof...(A) > 1 && (fills<A, T> + ...) == N)>
Vector<T, N> construct_vector(A...);
template<int N> Matrix<N> construct_matrix(float);
template<int N, int M> Matrix<N> construct_matrix(Matrix<M>);
template<int N, class... A, ONLY_IF(sizeof...(A) == N && (__is_same(A, Vector<float, N>) && ...))>
Matrix<N> construct_matrix(A...);
template<int N, class... A, ONLY_IF(sizeof...(A) == N * N && (__is_arithmetic(A) && ...))>
Matrix<N> construct_matrix(A...);

// Textures. Their coordinates do not convert.
template<class T, int N, bool is_image> struct Texture {};
template<int N> using Place = Vector<float, N>;
template<int N> using Texel = Vector<int, N>;
template<class T, int N> Texel<N> textureSize(Texture<T, N, false>, int);
template<class T, int N> Vector<T, 4> texelFetch(Texture<T, N, false>, Texel<N>, int);
template<class T, int N> Vector<T, 4> texture(Texture<T, N, false>, Place<N>, float bias = 0);
template<class T, int N> Vector<T, 4> textureLod(Texture<T, N, false>, Place<N>, float);
template<class T, int N, int M> Vector<T, 4> textureGrad(Texture<T, N, false>, Place<N>, Place<M>, Place<M>);
template<class T, int N> Vector<T, 4> textureGather(Texture<T, N, false>, Place<N>);
template<class T, int N> Texel<N> imageSize(Texture<T, N, true>);
template<class T, int N> Vector<T, 4> imageLoad(Texture<T, N, true>, Texel<N>);
template<class T, int N> void imageStore(Texture<T, N, true>, Texel<N>, Vector<T, 4>);
#define SAMPLER_TYPES(prefix, T) \
  using prefix##2D = Texture<T, 2, false>; \
  using prefix##3D = Texture<T, 3, false>; \
  using prefix##2DArray = Texture<T, 3, false>;
SAMPLER_TYPES(sampler, float) SAMPLER_TYPES(usampler, uint)

// A shader's text is the body of a class.
struct VertexStage {
  const int gl_VertexID, gl_InstanceID;
  vec4 gl_Position;
  float gl_PointSize;
};
struct FragmentStage {
  const vec4 gl_FragCoord;
  const vec2 gl_PointCoord;
  const bool gl_FrontFacing;
  float gl_FragDepth;
  void discard_fragment();
  FOR_FLOATS(DERIVATIVES)
};
struct ComputeStage {
  const uvec3 gl_GlobalInvocationID, gl_LocalInvocationID, gl_WorkGroupID;
  const uint gl_LocalInvocationIndex;
  void barrier();
};

#undef VECTOR_TYPES
#undef FOR_FLOATS
#undef FOR_INTEGERS
#undef ORDERED
#undef REAL
#undef DERIVATIVES
#undef BITWISE
#undef GEOMETRIC
#undef CASTS
#undef MATRIX
#undef ONLY_IF
#undef SAMPLER_TYPES

#define GPU_METAL
#define in
#define discard discard_fragment()
#define ELEMENTS(...) {__VA_ARGS__}
#pragma GCC poison vertex fragment kernel device constant thread threadgroup
