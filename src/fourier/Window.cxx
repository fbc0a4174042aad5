#include "fourier/Window.h"

#include "basis/KaiserBessel.h"

namespace itk::pat
{
namespace
{
constexpr double Radius = 0.5 * Window::Taps;

/** The square of the taper that aliases least: Beatty, Nishimura and Pauly, IEEE Trans. Med. Imaging 24, 799 (2005). */
constexpr double TaperSquared = Square(Pi) * (Square(Window::Taps * (1.0 - 0.5 / Window::Oversampling)) - 0.8);

/** The window's spectrum is 2 Radius sinh(s) / s, with s^2 = taper^2 - (Radius radians)^2. */
double
Spectrum(double radians)
{
  const double s = std::sqrt(TaperSquared - Square(Radius * radians));
  return 2.0 * Radius * std::sinh(s) / s;
}
} // namespace

Window::Window()
  : m_Weights(Parts)
{
  const KaiserBessel window(0, std::sqrt(TaperSquared), Radius);
  const double       area = std::sqrt(2.0 * Pi) * window.Spectrum(0.0, 1);
  for (int part = 0; part < Parts; ++part)
  {
    for (Offset tap = 0; tap < Taps; ++tap)
    {
      const double distance = static_cast<double>(part) / Parts + static_cast<double>(Before - tap);
      m_Weights[part][tap] = static_cast<float>(window.Value(Square(distance)) / area);
    }
  }
}

const Window &
Window::Get()
{
  static const Window window;
  return window;
}

double
Window::Gain(double radians)
{
  return Spectrum(radians) / Spectrum(0.0);
}
} // namespace itk::pat
