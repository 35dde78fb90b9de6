package forecast

// prior holds the rules for 1 and 2 weeks ahead before a part's own data are
// seen. They were learnt from ECDC's COVID-19 counts of 14 December 2020;
// TestPriorIsWhatECDCTeaches learns them again, and prints them if they differ.
var prior = [weeksAhead]rule{
	{
		centre: centreTerms{-0.06, 0.87, -0.20, 0.15, 0.23, 1.03, 0.00, -0.08, 0.04, -0.27, 0.79, -0.59, -0.13, 0.96},
		spread: spreadTerms{-0.64, 0.44, 0.36, 0.28, 0.12, 0.12, 0.81, 1.40},
		shape: [...]float64{
			-3.27, -2.61, -2.09, -1.53, -1.20, -0.95, -0.75, -0.56, -0.40, -0.25, -0.12, 0.01,
			0.16, 0.30, 0.46, 0.63, 0.82, 1.03, 1.27, 1.62, 2.18, 2.79, 3.58,
		},
	},
	{
		centre: centreTerms{-0.03, 1.39, -0.42, 0.22, 0.39, 1.23, 0.12, 0.13, 0.09, -0.74, 1.04, -0.26, -0.34, 0.91},
		spread: spreadTerms{-0.32, 0.30, 0.23, 0.32, 0.05, 0.07, 0.54, 1.07},
		shape: [...]float64{
			-3.08, -2.50, -1.99, -1.50, -1.17, -0.94, -0.74, -0.56, -0.41, -0.26, -0.11, 0.04,
			0.18, 0.33, 0.49, 0.66, 0.83, 1.05, 1.31, 1.68, 2.27, 2.84, 3.56,
		},
	},
}
