// What a host program or its machine has set must not change our results: a locale, FFTW's threads, control groups.
// Needs IO.
#include "core/Fft.h"
#include "core/Fftw.h"
#include "core/Memory.h"
#include "io/Formats.h"
#include "io/file/Scratch.h"
#include "io/image/ImageSink.h"
#include "itkConfigure.h"

#include <fftw3.h>
#include <gtest/gtest.h>

#include <clocale>
#include <cmath>
#include <numeric>

namespace
{
using namespace itk::pat;
namespace fs = std::filesystem;

class Host : public testing::Test
{
protected:
  Host()
  {
    fs::create_directories(m_Folder);
  }
  ~Host() override
  {
    std::locale::global(std::locale::classic());
    unsetenv("LOCPATH");
    std::error_code ignored;
    fs::remove_all(m_Folder, ignored);
  }

  std::string
  Write(const fs::path & name, const std::string & text)
  {
    fs::create_directories((m_Folder / name).parent_path());
    std::ofstream(m_Folder / name) << text;
    return (m_Folder / name).string();
  }

  /** As a German user's program does. Few machines have that locale, so it is compiled here. */
  bool
  SpeakGerman()
  {
    const std::string command = "localedef -i de_DE -f ISO-8859-1 '" + (m_Folder / "de_DE").string() + "'";
    setenv("LOCPATH", m_Folder.c_str(), 1);
    const bool exists = std::system(command.c_str()) == 0;
    if (exists)
    {
      std::locale::global(std::locale("de_DE"));
    }
    return exists;
  }

  fs::path m_Folder = TemporaryName("");
};

TEST_F(Host, ADecimalCommaChangesNoFile)
{
  Grid grid;
  grid.size = { 1200, 2, 1 }; // enough for a thousands separator
  grid.spacing = { 0.25, 1.5, 1.0 };
  grid.origin = { 2.5, -1000.75, 0.0 };
  std::vector<float> pixels(Count(grid.size));
  std::iota(pixels.begin(), pixels.end(), 0.5F);
  const auto write = [&](const std::string & name) {
    itk::OutputStaging staging;
    const auto         sink = OpenImageSink((m_Folder / name).string(), {}, staging);
    sink->Add({ grid, pixels.data() }, {});
    sink->Finish();
    staging.Commit();
  };
  const auto expectRight = [&](const std::string & name) {
    const ArrayPointer array = OpenArray((m_Folder / name).string());
    EXPECT_EQ(array->spacing, (std::vector{ 1.5, 0.25 })) << name;
    EXPECT_EQ(array->origin, (std::vector{ -1000.75, 2.5 })) << name;
    EXPECT_EQ(array->ReadAll(), std::vector<double>(pixels.begin(), pixels.end())) << name;
  };
  const std::vector<std::string> extensions{ ".nrrd", ".mha", ".nii", ".vtk", ".vti" };
  for (const std::string & extension : extensions)
  {
    write("plain" + extension);
  }
  if (!SpeakGerman())
  {
    GTEST_SKIP() << "localedef, or its sources of locales, are missing";
  }
  for (const std::string & extension : extensions)
  {
    expectRight("plain" + extension);
    write("german" + extension);
  }
  EXPECT_EQ(OpenArray(Write("a.csv", "0.5,1.25\n2,3\n"))->ReadAll(), (std::vector{ 0.5, 1.25, 2.0, 3.0 }));
  EXPECT_STREQ(std::localeconv()->decimal_point, ",");
  EXPECT_EQ(std::locale().name(), "de_DE");

  std::locale::global(std::locale::classic());
  for (const std::string & extension : extensions)
  {
    expectRight("german" + extension);
  }
}

#if defined(ITK_USE_FFTWF) && defined(__linux__)
TEST_F(Host, FftwStartsNoThreadsForUs)
{
  const auto threads = [] { return std::distance(fs::directory_iterator("/proc/self/task"), {}); };
  static_cast<void>(FftwPlanning()); // this has ITK prepare FFTW's threads
  fftwf_plan_with_nthreads(4);       // as ITK's own FFT filters leave it
  const auto            before = threads();
  constexpr std::size_t Length = 1 << 18;
  ComplexFft::Buffer    output(Length);
  ComplexFft(Length).Transform(ComplexFft::Buffer(Length), output);
  EXPECT_EQ(threads(), before);
  fftwf_plan_with_nthreads(1);
}
#endif

TEST_F(Host, TheLeastOfNestedControlGroupsHolds)
{
  EXPECT_EQ(ControlGroupLimit(m_Folder.string()), HUGE_VAL);
  Write("proc/self/cgroup", "0::/user.slice/job/step\n");
  Write("sys/fs/cgroup/user.slice/memory.max", "8000\n");
  Write("sys/fs/cgroup/user.slice/job/memory.max", "3000\n");
  Write("sys/fs/cgroup/user.slice/job/step/memory.max", "max\n");
  Write("sys/fs/cgroup/user.slice/other/memory.max", "1000\n");
  EXPECT_EQ(ControlGroupLimit(m_Folder.string()), 3000.0);
}

TEST_F(Host, ControlGroupsOfVersion1Hold)
{
  Write("proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/docker/abc/job\n0::/\n");
  Write("sys/fs/cgroup/memory/memory.limit_in_bytes", "5000\n"); // the container's own group is at the top
  Write("sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1000\n");
  EXPECT_EQ(ControlGroupLimit(m_Folder.string()), 5000.0);
  Write("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "2000\n");
  EXPECT_EQ(ControlGroupLimit(m_Folder.string()), 2000.0);
}
} // namespace
