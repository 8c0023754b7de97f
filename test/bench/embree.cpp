// Casts rays with Embree, on one thread, and prints the seconds that took.
// The file has two 32-bit counts, then nine floats for each triangle and six for each ray.
#include <embree3/rtcore.h>

#include <chrono>
#include <cmath>
#include <cstdio>
#include <numeric>
#include <vector>

int main(int, char **arguments) {
  FILE *file = fopen(arguments[1], "rb");
  unsigned counts[2];
  if (!file || fread(counts, 4, 2, file) != 2) return 1;
  RTCDevice device = rtcNewDevice("threads=1");
  RTCGeometry mesh = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
  void *vertices = rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, 12, 3 * counts[0]);
  auto *corners = (unsigned *)rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, 12, counts[0]);
  std::iota(corners, corners + 3 * counts[0], 0);
  std::vector<float> rays(6 * counts[1]);
  if (fread(vertices, 36, counts[0], file) != counts[0] || fread(rays.data(), 24, counts[1], file) != counts[1]) return 1;
  RTCScene scene = rtcNewScene(device);
  rtcCommitGeometry(mesh);
  rtcAttachGeometry(scene, mesh);
  rtcCommitScene(scene);

  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  auto start = std::chrono::steady_clock::now();
  for (const float *ray = rays.data(); ray < rays.data() + rays.size(); ray += 6) {
    RTCRayHit query = {{ray[0], ray[1], ray[2], 0, ray[3], ray[4], ray[5], 0, INFINITY, ~0u, 0, 0}, {}};
    query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
    rtcIntersect1(scene, &context, &query);
  }
  printf("%f\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}
