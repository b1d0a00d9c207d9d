/** Made-up tables of numbers in a newcomer's words, with what each means. The meanings are model-labelled. */
export const SHEETS_OF_NUMBERS = {
  "Finnish, with a last row of places": {
    text: "Nimi;Keittiö;Sali;Tiski\nAino;7;3;5\nEero;8;6;2\nIlta;4;9;6\nOnni;5;5;8\nUkko;9;2;7\nVenla;3;8;8\nPaikkoja;2;3;1",
    means: { rows: "Aino|Eero|Ilta|Onni|Ukko|Venla", most: "/ 2 3 1" },
    options: { margins: "row" },
    asks: "margins",
  },
  "more places than people, in Polish": {
    text: "Uczeń,Chór,Teatr,Szachy\nOla,70,35,50\nJan,85,60,25\nEwa,40,90,65\nIga,55,50,80\nLeon,95,20,75\nLimit miejsc,3,2,2",
    means: { rows: "Ola|Jan|Ewa|Iga|Leon", most: "/ 3 2 2" },
    options: { margins: "row" },
    asks: "margins",
  },
  "a tableau in Turkish": {
    text: "Fabrika,Ankara,İzmir,Bursa,Arz\nGebze,8,6,10,350\nAdana,9,12,13,500\nKonya,14,9,16,400\nTalep,450,500,300,",
    means: { columns: "Ankara|İzmir|Bursa", most: "350 500 400 / 450 500 300" },
  },
  "a tableau in Indonesian that does not balance": {
    text: "Dari,Solo,Medan,Bali,Persediaan\nBogor,8,6,10,350\nDepok,9,12,13,500\nTegal,14,9,16,400\nPermintaan,400,300,300,",
    means: { most: "350 500 400 / 400 300 300" },
    options: { margins: "both" },
    asks: "margins",
  },
  "a tableau in Russian with its sum in the corner": {
    text: "Склад;B1;B2;B3;Запасы\nA1;2;3;4;140\nA2;8;4;1;180\nA3;9;7;3;160\nПотребности;160;170;150;480",
    means: { rows: "A1|A2|A3", most: "140 180 160 / 160 170 150" },
  },
  "a tableau that calls both margins Total": {
    text: ",Leeds,York,Hull,Total\nNorth,4,6,8,30\nSouth,5,3,7,50\nTotal,20,35,25,80",
    means: { most: "30 50 / 20 35 25" },
  },
  "how many shifts each wants": {
    text: "Nurse,Max shifts,Mon,Tue,Wed,Thu\nN1,2,5,7,1,9\nN2,1,6,2,8,3\nN3,1,9,4,4,2",
    means: { columns: "Mon|Tue|Wed|Thu", most: "2 1 1 /" },
  },
  "a salary and a badge beside the skills": {
    text: "Who,Badge no,Salary,Welding,Paint,Wiring,Tiling\nW1,5512,41000,7,3,5,6\nW2,1098,38500,2,8,6,4\nW3,7730,52000,9,5,1,3\nW4,3301,47250,4,4,8,9",
    means: { columns: "Welding|Paint|Wiring|Tiling" },
    options: { ignore: "Salary" },
    asks: "ignore",
  },
  "a school year in Swedish": {
    text: "Elev;Årskurs;Grupp 1;Grupp 2;Grupp 3\nAlva;7;3;5;1\nBo;8;4;2;5\nCleo;7;1;4;3",
    means: { columns: "Grupp 1|Grupp 2|Grupp 3" },
    options: { ignore: "Årskurs" },
    asks: "ignore",
  },
  "Max and Min are people": {
    text: "Name,Cook,Wash,Shop,Iron\nAda,4,6,2,7\nLee,5,3,8,1\nMax,7,5,6,4\nMin,2,4,3,3",
    means: { rows: "Ada|Lee|Max|Min", most: "/" },
  },
  "least and greatest in German": {
    text: "Kind;Zirkus;Garten\nK1;1;2\nK2;2;1\nK3;1;2\nK4;1;2\nmindestens;1;2\nhöchstens;3;3",
    means: { rows: "K1|K2|K3|K4", most: "/ 3 3", least: "/ 1 2" },
  },
  "statistics under the scores": {
    text: "Bidder,Lot 1,Lot 2,Lot 3\nAcme,12,30,22\nBolt,15,28,25\nCore,11,35,21\nMin,11,28,21\nMax,15,35,25",
    means: { rows: "Acme|Bolt|Core", most: "/" },
  },
  "French names in two columns beside a number": {
    text: "N°;Nom;Prénom;Accueil;Bar;Vestiaire\n1;Roux;Léa;3;1;2\n2;Roux;Paul;2;3;1\n3;Petit;Léa;1;2,5;3",
    means: { rows: "Roux Léa|Roux Paul|Petit Léa", scores: "3 1 2 / 2 3 1 / 1 2.5 3" },
  },
  "days over halves of days": {
    text: ",Mon,,Tue,\nTutor,am,pm,am,pm\nT1,1,2,3,4\nT2,4,3,2,1",
    means: { columns: "Mon am|Mon pm|Tue am|Tue pm", scores: "1 2 3 4 / 4 3 2 1" },
  },
  "capacities under the scores": {
    text: "Intern,Oslo,Bern\nI1,4,2\nI2,3,5\nI3,1,6\n\nOffice,Capacity\nBern,2\nOslo,1",
    means: { rows: "I1|I2|I3", most: "/ 1 2" },
  },
  "a Solver sheet saved as text": {
    text: "Costs,D1,D2,D3,,,\nS1,4,6,8,,,\nS2,5,3,7,,,\n,,,,,,\nShipped,D1,D2,D3,Out,,Supply\nS1,20,0,10,30,<=,40\nS2,0,35,15,50,<=,50\nIn,20,35,25,,,\n,=,=,=,,,\nDemand,20,35,25,,,\n,,,,,,\nTotal cost,370,,,,,",
    means: { scores: "4 6 8 / 5 3 7", most: "40 50 / 20 35 25" },
  },
  "minutes after every number, and tonnes in the margins": {
    text: "Van,North,South,Capacity\nV1,12 min,7 min,3 t\nV2,9 min,15 min,2 t\nDemand,4 t,1 t,",
    means: { scores: "12 7 / 9 15", most: "3 2 / 4 1" },
  },
  "hours and minutes spelled out": {
    text: "Crew,Roof,Wall\nRed,1h 30min,45min\nBlue,2h,1h 5min",
    means: { scores: "5400 2700 / 7200 3900" },
  },
  "a relay in which one stroke is always under a minute": {
    text: "Zwemmer;Rug;School;Vrij\nBram;1:02,5;1:10,0;55,1\nDaan;1:04,0;1:08,2;54,9\nFinn;59,8;1:12,4;57,0",
    means: { scores: "62.5 70 55.1 / 64 68.2 54.9 / 59.8 72.4 57" },
  },
  "times of day over the columns": {
    text: "Parent,9:00,9:30,10:00\nP1,3,1,2\nP2,1,2,3",
    means: { columns: "9:00|9:30|10:00", scores: "3 1 2 / 1 2 3" },
  },
  "crowns before every number": {
    text: "Firma;Tak;Mur\nByggAS;NOK 1 200;NOK 900\nHusAS;NOK 1 050;NOK 1 100",
    means: { scores: "1200 900 / 1050 1100" },
  },
  "conflicts among numbers": {
    text: "Referee,P1,P2,P3\nR1,3,COI,1\nR2,2,2,COI\nR3,1,3,2",
    options: { words: "COI:never" },
    asks: "words",
    means: { scores: "3 - 1 / 2 2 - / 1 3 2" },
  },
  "zeros for what was not ranked": {
    text: "Kid,Art,Judo,Band,Golf\nA,1,2,0,0\nB,0,1,2,0\nC,2,0,0,1\nD,0,0,1,2",
    options: { words: "0:never" },
    asks: "words",
    means: { scores: "1 2 - - / - 1 2 - / 2 - - 1 / - - 1 2" },
  },
  "shops and warehouses on a plane": {
    text: "shop,x,y,demand\nS1,0,0,2\nS2,3,4,1",
    second: "site;X;Y;stock\nW1;0;4;2\nW2;6;8;5",
    means: { rows: "S1|S2", columns: "W1|W2", scores: "4 10 / 3 5", most: "2 1 / 2 5" },
  },
  "one list of schools and pupils": {
    text: "nombre,tipo,longitud,latitud\nIES 1,centro,0,0\nAna,alumno,1,0\nIES 2,centro,0,2\nLuis,alumno,0,1",
    options: { by: "tipo" },
    asks: "by",
    means: { rows: "IES 1|IES 2", scores: "111.19 111.19 / 248.63 111.19" },
  },
  "coordinates under Czech headings": {
    text: "Obec,Šířka,Délka\nBrno,49.1951,16.6068\nZlín,49.2265,17.6707\nCheb,50.0796,12.3739\nMost,50.5030,13.6362\nTábor,49.4144,14.6578",
    asks: "second",
  },
  "lorries with a load that has no usual heading": {
    text: "Farm,lat,lng,Churns\nF1,0,0,3\nF2,0,1,2",
    second: "Dairy,lat,lng,Vats\nD1,0,0,4\nD2,0,1,4",
    options: { margins: "column" },
    asks: "margins",
    means: { scores: "0 111.19 / 111.19 0", most: "3 2 / 4 4" },
  },
};
