* EpiTables do-file, format 1
*! report {"title": "Oswego supper"}
*! display {"digits": 3, "rate_unit": 100000}
*! read {"separator": ","}

egen band = cut(age), at(18) open

*! item {"title": "Table 1. Ice cream", "styles": {"0": {"title": "Figure 1", "x_max": 50, "palette": "greyscale"}}}
cs ill vanilla_ice_cream, by(band)

preserve
clear
input str3 stratum case exposed count
"<35" 1 1 3
"<35" 1 0 9
"<35" 0 1 104
"<35" 0 0 1059
"35+" 1 1 1
"35+" 1 0 3
"35+" 0 1 5
"35+" 0 0 86
end
cc case exposed [fweight=count], by(stratum)
restore

*! item {"plots": []}
iri 41 15 28010 19017
