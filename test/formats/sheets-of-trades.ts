/** Made-up sheets with a column or a row more than their problem needs, and what each means. Model-labelled. */
export const SHEETS_OF_TRADES = {
  "lanes with their mode": {
    text: "Origin,Destination,Mode,Rate\nHull,Leeds,road,40\nHull,York,rail,35\nHull,Bath,road,90\nDover,Leeds,rail,80\nDover,York,road,85\nDover,Bath,road,55",
    asks: "positions",
    options: { positions: "Origin,Destination" },
    means: { scores: "40 35 90 / 80 85 55", most: "/" },
  },
  "bids with a remark before them": {
    text: "Firm,Lot,Note,Bid\nF1,L1,firm offer,400\nF1,L2,,520\nF2,L1,,380\nF2,L2,until May,560",
    asks: "positions",
    options: { positions: "Firm,Lot" },
    means: { scores: "400 520 / 380 560", most: "/" },
  },
  "German: the range of each row": {
    text: "Monteur;Auftrag A;Auftrag B;Auftrag C;Bestwert;Mittel\nM1;6;9;3;3;6\nM2;8;4;12;4;8\nM3;5;10;15;5;10",
    means: { scores: "6 9 3 / 8 4 12 / 5 10 15" },
  },
  "a last row with the best of each column": {
    text: "Bidder,Roof,Walls,Floor\nNorth Ltd,90,40,25\nOak & Co,80,55,30\nPeak,95,45,20\nCheapest,80,40,20",
    means: { rows: "North Ltd|Oak & Co|Peak" },
  },
  "a rank beside the scores": {
    text: "Cadet,Class rank,Infantry,Signals,Armour\nK1,2,88,70,65\nK2,4,60,92,71\nK3,1,75,80,95\nK4,3,66,77,82",
    asks: "ignore",
    options: { ignore: "Class rank" },
    means: { scores: "88 70 65 / 60 92 71 / 75 80 95 / 66 77 82" },
  },
  "a grade average before ranks": {
    text: "Student,GPA,Optics,Fluids,Robots\nS1,3.4,1,2,3\nS2,2.9,2,1,3\nS3,3.8,3,1,2",
    asks: "ignore",
    options: { ignore: "GPA" },
    means: { scores: "1 2 3 / 2 1 3 / 3 1 2" },
  },
  "a school year before ranks": {
    text: "Child,Grade,Pottery,Drums,Judo\nC1,4,1,2,3\nC2,5,2,1,3\nC3,4,3,1,2\nC4,3,1,3,2\nC5,5,2,3,1",
    asks: "ignore",
    options: { ignore: "Grade" },
    means: { scores: "1 2 3 / 2 1 3 / 3 1 2 / 1 3 2 / 2 3 1" },
  },
  "French: wishes and a refusal": {
    text: "Élève;Souhait principal;Souhait de repli;Surtout pas\nE1;Latin;Grec;Arts\nE2;Grec;Arts;Latin\nE3;Arts;Latin;Grec",
    asks: "score",
    options: { score: "2,3" },
    means: { scores: "1 2 - / - 1 2 / 2 - 1" },
  },
  "choices, and the friend to be with": {
    text: "Name,Friend,Choice A,Choice B\nN1,N2,Sail,Climb\nN2,N1,Climb,Ride\nN3,N1,Ride,Sail",
    means: { columns: "Sail|Climb|Ride", scores: "1 2 - / - 1 2 / 2 - 1" },
  },
  "choices with a word for none": {
    text: "Name,First choice,Second choice\nN1,Sail,No preference\nN2,Climb,Sail\nN3,Ride,No preference\nN4,Sail,Ride",
    capacities: "Activity,Places\nSail,2\nClimb,2\nRide,2",
    means: { columns: "Sail|Climb|Ride" },
  },
  "choices with a word for none, and no list of places": {
    text: "Name,First choice,Second choice,Third choice\nN1,Sail,No preference,No preference\nN2,Climb,Sail,Ride\nN3,Ride,Climb,No preference",
    means: { columns: "Sail|Climb|Ride" },
  },
  "Ukrainian: a poll with a count": {
    text: "Ім'я,Пн,Вт,Ср\nВ1,так,ні,так\nВ2,ні,так,так\nВ3,так,так,ні\nРазом,2,2,2",
    means: { scores: "1 - 1 / - 1 1 / 1 1 -" },
  },
  "a fixed cost beside the freight": {
    text: "Depot,Town 1,Town 2,Town 3,Fixed cost,Capacity\nD1,4,6,9,1200,50\nD2,5,3,7,900,60\nDemand,30,40,20,,",
    asks: "ignore",
    options: { ignore: "Fixed cost" },
    means: { scores: "4 6 9 / 5 3 7" },
  },
  "Chinese: output and sales": {
    text: "产地,甲,乙,丙,产量\nA1,3,11,3,7\nA2,1,9,2,4\nA3,7,4,10,9\n销量,6,6,8,",
    means: { most: "7 4 9 / 6 6 8" },
  },
  "a wage beside the hours": {
    text: "Cleaner,Hourly rate,Hall,Gym,Office\nW1,14.50,3,5,2\nW2,16.00,4,4,3\nW3,13.75,2,6,3",
    asks: "ignore",
    options: { ignore: "Hourly rate" },
    means: { scores: "3 5 2 / 4 4 3 / 2 6 3" },
  },
  "a row of weights under the jobs": {
    text: "Tech,Boiler,Pump,Valve\nPriority,1,3,2\nT1,40,55,35\nT2,45,50,60\nT3,65,30,50",
    asks: "ignore",
    options: { ignore: "Priority" },
    means: { rows: "T1|T2|T3" },
  },
  "Thai: prices with a unit": {
    text: "รถ,งาน 1,งาน 2\nร1,120 บาท,90 บาท\nร2,80 บาท,150 บาท",
    means: { scores: "120 90 / 80 150" },
  },
  "subtotals between the regions": {
    text: "Rep,Zone 1,Zone 2,Zone 3\nR1,5,7,2\nR2,4,6,9\nSubtotal North,9,13,11\nR3,8,1,3\nR4,2,5,6\nSubtotal South,10,6,9",
    means: { rows: "R1|R2|R3|R4" },
  },
  "the header again after a page break": {
    text: "Nurse,Early,Late\nN1,5,7\nN2,4,6\nNurse,Early,Late\nN3,8,1\nN4,2,5",
    means: { rows: "N1|N2|N3|N4" },
  },
  "Hebrew: places by name": {
    text: "תלמיד,בחירה 1,בחירה 2\nת1,ציור,שחמט\nת2,שחמט,ציור\nת3,ציור,שחמט",
    capacities: "חוג,מקומות\nציור,2\nשחמט,1",
    means: { scores: "1 2 / 2 1 / 1 2", most: "/ 2 1" },
  },
};
