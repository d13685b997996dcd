mod chart_integral;
